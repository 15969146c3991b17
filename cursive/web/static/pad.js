// A square canvas that takes strokes from a mouse, a finger or the keyboard.

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
export const SIDE = 384;
export const INK = "#1f2328";

/**
 * Points are [x, y] from 0 to SIDE. `owner.press(point)` starts a stroke, `owner.drag(point)`
 * continues it, `owner.lift()` ends it, and `owner.paint(context)` draws what is there.
 */
export class Pad {
  constructor(canvas, owner, cells) {
    Object.assign(this, { canvas, owner, down: false });
    Object.assign(canvas, { width: SIDE, height: SIDE, tabIndex: 0, role: "application" });
    this.divide(cells);
    canvas.onpointerdown = (event) => {
      if (!event.isPrimary || event.button) return;
      canvas.setPointerCapture(event.pointerId);
      this.press(this.pointOf(event));
    };
    canvas.onpointermove = (event) => {
      if (event.isPrimary && canvas.hasPointerCapture(event.pointerId)) this.move(this.pointOf(event));
    };
    canvas.onpointerup = canvas.onpointercancel = canvas.onblur = () => this.lift();
    canvas.onfocus = () => this.repaint();
    canvas.onkeydown = (event) => this.key(event);
  }

  /** Let the arrow keys step through a grid of `cells` by `cells`. */
  divide(cells) {
    this.step = SIDE / cells;
    this.pen = Array(2).fill((Math.floor(cells / 2) + 0.5) * this.step);
  }

  pointOf({ clientX, clientY }) {
    const { left, top, width } = this.canvas.getBoundingClientRect();
    return [clientX - left, clientY - top].map((at) => within((at * SIDE) / width, 0.5));
  }

  key(event) {
    if (event.key in ARROWS) {
      const steps = ARROWS[event.key];
      this.move(this.pen.map((at, axis) => within(at + steps[axis] * this.step, this.step / 2)));
    } else if (event.key === " " || event.key === "Enter") {
      if (this.down) this.lift();
      else this.press(this.pen);
    } else return;
    event.preventDefault();
  }

  press(point) {
    Object.assign(this, { pen: point, down: true });
    this.owner.press(point);
    this.repaint();
  }

  move(point) {
    this.pen = point;
    if (this.down) this.owner.drag(point);
    this.repaint();
  }

  lift() {
    if (this.down) this.owner.lift();
    this.down = false;
    this.repaint();
  }

  repaint() {
    const context = this.canvas.getContext("2d");
    context.clearRect(0, 0, SIDE, SIDE);
    this.owner.paint(context);
    if (!this.canvas.matches(":focus-visible")) return;
    Object.assign(context, { strokeStyle: "#d55e00", fillStyle: "#d55e00", lineWidth: 4 });
    context.beginPath();
    context.arc(...this.pen, 10, 0, 2 * Math.PI);
    context.stroke();
    if (this.down) context.fill();
  }
}

const within = (at, margin) => Math.max(margin, Math.min(at, SIDE - margin));
