// As much of Chart.js as the page uses. Debian's package comes without declarations.

interface PlotPoint {
    x: number;
    y: number | null;
    low?: number | null;
    high?: number | null;
    tip: string;
}

interface Dataset {
    data: PlotPoint[];
    label?: string;
    type?: "line" | "bar";
    borderColor?: string;
    backgroundColor?: string;
    borderWidth?: number;
    borderDash?: number[];
    pointRadius?: number;
    showLine?: boolean;
    barPercentage?: number;
    categoryPercentage?: number;
    order?: number;
    /** The page's own: how the points' intervals are drawn. */
    intervals?: "whiskers" | "band";
}

interface Scale {
    getPixelForValue(value: number): number;
}

interface ChartPlugin {
    id: string;
    beforeDatasetsDraw(chart: Chart): void;
}

declare class Chart {
    static defaults: { color: string; borderColor: string; font: { family: string; size: number } };
    static instances: Record<string, Chart>;
    constructor(
        canvas: HTMLCanvasElement,
        config: { type: "line"; data: { datasets: Dataset[] }; options: object; plugins: ChartPlugin[] }
    );
    canvas: HTMLCanvasElement;
    ctx: CanvasRenderingContext2D;
    data: { datasets: Dataset[] };
    options: { plugins: { legend: { display: boolean } } };
    scales: { x: Scale; y: Scale };
    isDatasetVisible(index: number): boolean;
    update(): void;
    destroy(): void;
}
