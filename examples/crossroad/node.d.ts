// All that east_west.js uses of Node.js.
declare const process: { argv: string[] };

declare module "http" {
    interface Stream {
        on(event: "data" | "end" | "error", listener: (value: unknown) => void): this;
    }
    class Agent {
        constructor(options: { keepAlive: boolean });
    }
    function request(url: string, options: object, take: (response: Stream & { statusCode: number }) => void):
        Stream & { end(body: string): void };
}
