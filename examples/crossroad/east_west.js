// Usage: node east_west.js GATEWAY SEED UNTIL
//
// The traffic to the east and west. It polls for its calls, and says when its next event is, so that the gateway
// can answer for it and never has to ask for a null message.
"use strict";
const http = require("http");

/** @typedef {{from: number, to: number, started: number}} Car */
/** @typedef {{call: string, "safe-time": number, timestamp: number, message?: Car, reason?: string}} Call */

const agent = new http.Agent({ keepAlive: true });

/**
 * @param {string} url @param {string} key @param {string} body
 * @returns {Promise<{status: number, text: string}>}
 */
function request(url, key, body) {
    const headers = { "Content-Type": "application/json", "Disis-Key": key };
    return new Promise((resolve, reject) => http.request(url, { method: "POST", headers, agent }, response => {
        let text = "";
        response.on("data", piece => text += piece).on("end", () => resolve({ status: response.statusCode, text }));
    }).on("error", reject).end(body));
}

/** @param {string} gateway @param {number} seed @param {number} until */
async function eastWest(gateway, seed, until) {
    const name = "east-west", travel = 5, longestGap = 8;
    let key = "", random = (2 * seed + 1) % 2147483646 + 1, started = 0, arrived = 0, seconds = 0;
    /** @type {{time: number, car: Car}[]} */
    const inbox = [];

    /** @param {string} route @param {object} body @returns {Promise<{key: string, calls: Call[]}>} */
    async function post(route, body) {
        for (;;) {
            const { status, text } = await request(`${gateway}/${route}`, key, JSON.stringify(body));
            if (status === 200)
                return JSON.parse(text);
            if (status !== 429 && status !== 503) // a full queue, or a gateway that is not ready
                throw new Error(`/${route}: ${JSON.parse(text).reason}`);
            await new Promise(resolve => setTimeout(resolve, 20));
        }
    }

    /** @param {number} bound */
    function draw(bound) {
        random = random * 48271 % 2147483647;
        return random % bound;
    }

    /** @param {number} now @param {number} side */
    async function setOut(now, side) {
        started++;
        const message = { from: side, to: (side + 1 + draw(3)) % 4, started: now };
        if (now + travel < until)
            await post("send-message", { from: name, to: "crossroad", timestamp: now + travel, type: "car", message });
    }

    let nextCar = 1 + draw(longestGap);
    const nextEvent = () => Math.min(nextCar, inbox.length ? inbox[0].time : Infinity, until);

    /** @param {number} end */
    async function advance(end) {
        for (let now; (now = nextEvent()) < end;) {
            if (now === nextCar) {
                const sent = setOut(now, 1 + 2 * draw(2));
                nextCar += 1 + draw(longestGap);
                await sent;
                continue;
            }
            const [{ car }] = inbox.splice(0, 1);
            arrived++;
            seconds += now - car.started;
            if (draw(4) === 0) // it turns back
                await setOut(now, car.to);
        }
    }

    const me = { "remote-name": name };
    ({ key } = await post("connect",
        { ...me, title: "East and west", "surrounding-simulators": ["crossroad"], lookahead: travel }));
    for (let handled = 0, safe = 0; safe < until;) {
        for (const call of (await post("poll", { ...me, after: handled })).calls) {
            if (call.call === "stop-simulation")
                throw new Error(call.reason);
            if (call.message)
                inbox.push({ time: call.timestamp, car: call.message });
            safe = Math.min(call["safe-time"], until);
            handled++;
        }
        await advance(safe);
        if (handled)
            await post("update-simulation-timestamp",
                { ...me, timestamp: safe, "next-timestamp": nextEvent(), handled });
    }
    await post("leave", me);
    console.log(`${until}\t${name}\t${started} cars set out; ${arrived} arrived, after ${seconds} s in all`);
}

eastWest(process.argv[2], Number(process.argv[3]), Number(process.argv[4]));
