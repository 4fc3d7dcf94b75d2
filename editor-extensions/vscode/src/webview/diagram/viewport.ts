// Panning and zooming. The picture, or its subject, stays fitted to the frame until the user moves it.

const LARGEST_FIT = 1.3;
const LARGEST_SCALE = 4;
const SMALLEST_SCALE = 0.03;
const SMALLEST_LEGIBLE_SCALE = 0.45;
const COMFORTABLE_SCALE = 0.85;
const ZOOM_STEP = 1.25;
const PAN_STEP = 60;
const MARGIN = 12;
const DRAG_THRESHOLD = 4;

export interface Size {
  width: number;
  height: number;
}

export interface Area extends Size {
  x: number;
  y: number;
}

export class Viewport {
  /** The part to close in on, if the whole would be too small to read. */
  private subject: Area | undefined;
  private size: Size = { width: 1, height: 1 };
  private x = 0;
  private y = 0;
  private scale = 1;
  private fitted = true;
  private press: { x: number; y: number } | undefined;

  constructor(
    private readonly frame: HTMLElement,
    private readonly sheet: SVGGElement,
  ) {
    new ResizeObserver(() => this.resize(this.size)).observe(frame);
    frame.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    frame.addEventListener(
      "pointerdown",
      (event) => (this.press = { x: event.clientX, y: event.clientY }),
    );
    frame.addEventListener("pointermove", (event) => this.drag(event));
  }

  /** The scale at which a picture of this size would just fit. */
  fitScale(size: Size): number {
    const across = (this.frame.clientWidth - 2 * MARGIN) / size.width;
    const down = (this.frame.clientHeight - 2 * MARGIN) / size.height;
    return Math.max(SMALLEST_SCALE, Math.min(across, down, LARGEST_FIT));
  }

  resize(size: Size): void {
    this.size = size;
    if (this.fitted) this.refit();
  }

  /** Keeps these elements in sight, as large as they fit. With none, that is the whole picture. */
  follow(elements: Element[]): void {
    this.subject = elements.length > 0 ? this.areaOf(elements) : undefined;
    if (this.fitted) this.refit();
  }

  fit(): void {
    this.subject = undefined;
    this.refit();
  }

  /** Keeps the given point of the frame still, or else its middle. */
  zoom(steps: number, x = this.frame.clientWidth / 2, y = this.frame.clientHeight / 2): void {
    const scale = Math.max(
      SMALLEST_SCALE,
      Math.min(this.scale * ZOOM_STEP ** steps, LARGEST_SCALE),
    );
    const factor = scale / this.scale;
    this.place(x - (x - this.x) * factor, y - (y - this.y) * factor, scale);
  }

  pan(across: number, down: number): void {
    this.shift(-across * PAN_STEP, -down * PAN_STEP);
  }

  /** Brings an element to the middle, unless all of it is in sight. */
  show(target: Element): void {
    const outer = this.frame.getBoundingClientRect();
    const inner = target.getBoundingClientRect();
    if (
      inner.left >= outer.left &&
      inner.right <= outer.right &&
      inner.top >= outer.top &&
      inner.bottom <= outer.bottom
    )
      return;
    this.shift(
      (outer.left + outer.right - inner.left - inner.right) / 2,
      (outer.top + outer.bottom - inner.top - inner.bottom) / 2,
    );
  }

  private areaOf(elements: Element[]): Area {
    const frame = this.frame.getBoundingClientRect();
    const boxes = elements.map((element) => element.getBoundingClientRect());
    const left = Math.min(...boxes.map((box) => box.left));
    const top = Math.min(...boxes.map((box) => box.top));
    return {
      x: (left - frame.left - this.x) / this.scale,
      y: (top - frame.top - this.y) / this.scale,
      width: (Math.max(...boxes.map((box) => box.right)) - left) / this.scale,
      height: (Math.max(...boxes.map((box) => box.bottom)) - top) / this.scale,
    };
  }

  private refit(): void {
    const whole = this.fitScale(this.size);
    const subject = whole < COMFORTABLE_SCALE ? this.subject : undefined;
    const { x, y, width, height } = subject ?? { x: 0, y: 0, ...this.size };
    const scale = subject ? Math.min(this.fitScale(subject), COMFORTABLE_SCALE) : whole;
    this.place(
      this.frame.clientWidth / 2 - scale * (x + width / 2),
      this.frame.clientHeight / 2 - scale * (y + height / 2),
      scale,
    );
    this.fitted = true;
  }

  private shift(across: number, down: number): void {
    this.place(this.x + across, this.y + down, this.scale);
  }

  private place(x: number, y: number, scale: number): void {
    [this.x, this.y, this.scale, this.fitted] = [x, y, scale, false];
    this.sheet.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
    this.sheet.style.setProperty("--scale", String(scale));
    this.sheet.classList.toggle("far", scale < SMALLEST_LEGIBLE_SCALE);
  }

  // A pinch on a touchpad comes as a wheel event with Ctrl, in much smaller steps.
  private wheel(event: WheelEvent): void {
    event.preventDefault();
    const { left, top } = this.frame.getBoundingClientRect();
    const steps = Math.max(-1, Math.min(-event.deltaY / (event.ctrlKey ? 20 : 100), 1));
    this.zoom(steps, event.clientX - left, event.clientY - top);
  }

  // Capturing the pointer also keeps the end of a drag from counting as a click on a transition.
  private drag(event: PointerEvent): void {
    if (event.buttons === 0) this.press = undefined;
    if (!this.press) return;
    const [across, down] = [event.clientX - this.press.x, event.clientY - this.press.y];
    if (!this.frame.hasPointerCapture(event.pointerId) && Math.hypot(across, down) < DRAG_THRESHOLD)
      return;
    this.frame.setPointerCapture(event.pointerId);
    this.press = { x: event.clientX, y: event.clientY };
    this.shift(across, down);
  }
}
