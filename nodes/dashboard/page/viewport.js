// Pan and zoom of a drawing, by wheel, drag, pinch and keys.

const mostScale = 2; // pixels for each of the drawing's units
const slop = 5; // pixels by which a click may move

export class Viewport {
  #bounds = { left: 0, top: 0, width: 1, height: 1 };
  #centre = { x: 0, y: 0 };
  #zoom = 1; // at which all fits
  #pointers = new Map();
  #dragged = 0;
  #pending = false;

  constructor(element, onChange, onClick) {
    Object.assign(this, { element, onChange });
    element.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    element.addEventListener("pointerdown", (event) => {
      this.#dragged = this.#pointers.size || event.button !== 0 ? Infinity : 0;
      this.#pointers.set(event.pointerId, event);
      element.setPointerCapture(event.pointerId);
    });
    element.addEventListener("pointermove", (event) => this.#drag(event));
    element.addEventListener("pointercancel", (event) => this.#pointers.delete(event.pointerId));
    // The browser sends no click if what was pressed has been redrawn meanwhile.
    element.addEventListener("pointerup", (event) => {
      if (this.#pointers.delete(event.pointerId) && this.#dragged < slop) onClick(this.pointOf(event));
    });
    element.addEventListener("keydown", (event) => this.#press(event));
    new ResizeObserver(() => this.#settle()).observe(element);
  }

  get #fit() {
    const { clientWidth, clientHeight } = this.element;
    return Math.min(clientWidth / this.#bounds.width, clientHeight / this.#bounds.height, mostScale) || 1;
  }

  get scale() {
    return this.#fit * this.#zoom;
  }

  // What is in sight, in the drawing's units.
  get sight() {
    const [width, height] = [this.element.clientWidth / this.scale, this.element.clientHeight / this.scale];
    return { left: this.#centre.x - width / 2, top: this.#centre.y - height / 2, width, height };
  }

  setBounds(bounds) {
    this.#bounds = bounds;
    this.#settle();
  }

  pointOf({ clientX, clientY }) {
    return new DOMPoint(clientX, clientY).matrixTransform(this.element.getScreenCTM().inverse());
  }

  // One who asks for many points gives the sight, which is dear to measure.
  sees({ x, y }, { left, top, width, height } = this.sight) {
    return x > left && x < left + width && y > top && y < top + height;
  }

  moveTo(point) {
    this.#centre = point;
    this.#settle();
  }

  // The point stays where it is on the screen.
  zoomBy(factor, point = this.#centre) {
    const zoom = Math.max(1, Math.min(this.#zoom * factor, mostScale / this.#fit));
    const kept = this.#zoom / zoom;
    this.#zoom = zoom;
    this.moveTo({ x: point.x + (this.#centre.x - point.x) * kept, y: point.y + (this.#centre.y - point.y) * kept });
  }

  #pan(right, down) {
    this.moveTo({ x: this.#centre.x + right / this.scale, y: this.#centre.y + down / this.scale });
  }

  #wheel(event) {
    if (this.#zoom === 1 && event.deltaY > 0) return; // the page scrolls
    event.preventDefault();
    this.zoomBy(2 ** Math.max(-1, Math.min(-event.deltaY / 200, 1)), this.pointOf(event));
  }

  #drag(event) {
    const last = this.#pointers.get(event.pointerId);
    if (!last) return;
    const other = [...this.#pointers.values()].find((pointer) => pointer !== last);
    const distance = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
    this.#pointers.set(event.pointerId, event);
    this.#dragged += distance(event, last);
    if (other) this.zoomBy(distance(event, other) / distance(last, other) || 1, this.pointOf(other));
    else this.#pan(last.clientX - event.clientX, last.clientY - event.clientY);
  }

  #press(event) {
    const way = { ArrowLeft: [-80, 0], ArrowRight: [80, 0], ArrowUp: [0, -80], ArrowDown: [0, 80] }[event.key];
    if (!way) return;
    event.preventDefault();
    this.#pan(...way);
  }

  // Keeps the drawing in sight, and tells of the change once a frame.
  #settle() {
    const within = (value, start, length, seen) =>
      seen >= length ? start + length / 2 : Math.max(start + seen / 2, Math.min(value, start + length - seen / 2));
    const { left, top, width, height } = this.#bounds;
    const seen = this.sight;
    this.#centre = { x: within(this.#centre.x, left, width, seen.width), y: within(this.#centre.y, top, height, seen.height) };
    this.element.setAttribute("viewBox", Object.values(this.sight).join(" "));
    this.element.classList.toggle("zoomed", this.#zoom > 1);
    if (this.#pending) return;
    this.#pending = true;
    requestAnimationFrame(() => {
      this.#pending = false;
      this.onChange();
    });
  }
}
