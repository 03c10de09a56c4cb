// What the scripts share. The messages are described once, in app/dashboard/state/messages.py.
type Edit = import("../.typing/messages").Edit & { gesture?: number; travelling?: boolean };
type PageRequest = import("../.typing/messages").Request;
type PageState = import("../.typing/messages").PageState;
type Reply = import("../.typing/messages").Reply;
type Props = Reply["props"];
type Figure = { data: Record<string, unknown>[]; layout: Record<string, unknown> };

declare var wecscope: {
  session: {
    start(): void;
    send(edit?: Edit): void;
    set(changes: Record<string, unknown>): void;
    state(): PageState;
    busy(): boolean;
    dragging(): Element | null;
    settled(): Promise<void>;
    cancel(): void;
    unzoom(): void;
    draw(props: Props): void;
    post(path: string, body: PageRequest | Pick<Reply, "seen">, signal?: AbortSignal): Promise<Response>;
    problemIn(response: Response): Promise<string>;
    refuse(message: string): void;
    toast(message: string, options?: { lasting?: boolean; undoable?: boolean }): void;
  };
  history: { record(before: PageState, reply: Reply, edits: Edit[]): void; undo(): void; redo(): void; reset(): void };
  pins: { read(): string; write(text: string): void; sendTyped(): Promise<void> };
  files: { choose(key?: string): void; download(name: string): Promise<void>; abandon(): void };
  plots: {
    watch(): void;
    fit(): void;
    sizes(held: boolean): PageRequest["sizes"];
    sizeOf(id: string): [number, number] | undefined;
    withZoom(id: string, figure): Figure;
    unzoom(): void;
    expand(panel: Element | null): void;
    download(panel: Element, format: "svg" | "png"): void;
  };
  sketch: {
    draw(id: string, figure): boolean;
    handOver(id: string, figure, redrawing: boolean): void;
    paint(id: string, figure): boolean;
    clear(id: string): void;
  };
  sketchAxes: {
    element(tag: string, attributes: object, ...children: (Node | string)[]): SVGElement;
    unscaled(layout): string;
    withoutMarkup(text: string): string;
    draw(layout, frame: HTMLElement, height: number, plotOf: (yaxis: string) => { box; x; y }): SVGElement;
  };
  controls: { show(id: string, spec: object): boolean };
  text: { write(id: string, values: object): boolean; handOver(id: string, values: object): void };
  keyboard: { enable(frame: HTMLElement, choose: (graph: Graph, point) => void): void };
  fileControls: Record<"file" | "modes", (spec) => React.ReactNode[]>;
  lineTable(spec): React.ReactNode[];
  studyControls: Record<"ranges" | "formulas", (spec) => React.ReactNode[]>;
} & Record<
  "Box" | "FormulaBox" | "Picks" | "Field" | "Sidebar" | "ProfileEditor" | "PinForm" | "PinTable",
  (props) => React.ReactNode
>;

// Dash loads these.
declare var dash_clientside: { set_props(id: string, props: object): void };
declare var Plotly: {
  downloadImage(figure: Figure, options: object): void;
  Fx: { hover(graph: Element, points: object): void; unhover(graph: Element): void };
};

/** An element that Plotly has drawn in. */
interface Graph extends HTMLElement {
  data;
  layout;
  listened?: boolean;
  on(event: string, handler: (event) => void): void;
  once(event: string, handler: () => void): void;
}

interface ParentNode {
  querySelector(selectors: ".js-plotly-plot"): Graph;
  querySelector(selectors: ".menu[open]"): HTMLDetailsElement;
  querySelector(selectors: string): HTMLElement;
  querySelectorAll(selectors: ".menu[open]"): NodeListOf<HTMLDetailsElement>;
  querySelectorAll(selectors: string): NodeListOf<HTMLElement>;
}

interface Document {
  getElementById(id: "lesson-asking"): HTMLDetailsElement;
  addEventListener(type: "wecscope:reply", listener: (event: CustomEvent<Reply>) => void, options?: object): void;
  // On the document, these always have an element for their target.
  addEventListener<K extends "click" | "toggle" | "focusin" | "keydown" | "drop">(
    type: K,
    listener: (event: DocumentEventMap[K] & { target: HTMLElement }) => void,
    capture?: boolean,
  ): void;
}

// React types a handler's target by its tag only where that is written out.
interface EventTarget {
  value?: string | number;
}
