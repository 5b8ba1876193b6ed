// A picture's tile. Positions are [column, row], with whole numbers at the centers of pixels.
import { button, clamp, element, numberText, place, setAttributes, setText, svgElement } from "./dom.js";
import { drawMagnifier } from "./magnifier.js";
import { Pixels } from "./pixels.js";
import { Tile } from "./tile.js";

const LARGEST_PIXEL = 80; // on the screen, at the deepest zoom
const MOST_NUMBERS = 2500;
const OUTWARD = "M7 1h4v4M11 1L7 5M5 11H1V7M1 11l4-4"; // the icon of the button that enlarges

function roundTicks(first, last, most, whole) {
  const [low, high] = [Math.min(first, last), Math.max(first, last)];
  const decade = 10 ** Math.floor(Math.log10((high - low) / most));
  const round = [1, 2, 5, 10].map((factor) => factor * decade).find((each) => (high - low) / each <= most + 0.5);
  const step = Math.max(round, whole ? 1 : 0);
  const start = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - start + 1 }, (_, index) => {
    const value = (start + index) * step;
    return [(value - first) / (last - first), numberText(value)];
  });
}

export class PictureTile extends Tile {
  lit = null; // the range of values that a histogram points at
  versions = 0;

  constructor(viewer, parent, index) {
    super(viewer, parent, index, "dl-picture");
    this.canvas = element("canvas", "");
    this.area.prepend(this.canvas);
    this.crosshair = element("div", "dl-crosshair", this.area, { hidden: "" });
    this.magnifier = element("div", "dl-magnifier", this.area, { hidden: "" });
    this.enlarger = button(this.heading, "", () => viewer.enlarge(this), "Enlarge");
    this.enlarger.appendChild(svgElement("svg", { viewBox: "0 0 12 12" })).append(svgElement("path", { d: OUTWARD }));
  }

  update(frame, bytes, source) {
    const kind = JSON.stringify([frame.shape, frame.dtype, frame.range]);
    if (bytes !== this.bytes || source !== this.source || kind !== this.kind) {
      Object.assign(this, { bytes, source, kind, pixels: new Pixels(bytes, source, frame) });
      this.versions++;
    }
    super.update(frame);
    this.view = this.viewer.viewOf(frame.figure ? `figure ${this.index}` : `${frame.shape.slice(0, 2)}`);
  }

  get zoomed() {
    return this.view.zoom > 1;
  }

  // Find the size of a pixel and the picture's corner in the area, given the view that its shape shares.
  measure() {
    const { rows, columns } = this.pixels;
    const whole = Math.min(this.width, this.height / this.frame.aspect) * this.view.zoom;
    const size = [whole, whole * this.frame.aspect];
    this.scale = [size[0] / columns, size[1] / rows];
    this.corner = [this.width, this.height].map((room, axis) => {
      const margin = (room - size[axis] / this.view.zoom) / 2; // as wide as when the whole picture is shown
      return clamp(room / 2 - this.view.center[axis] * size[axis], room - size[axis] - margin, margin);
    });
  }

  upright([x, y]) {
    return [x, this.frame.up ? this.height - y : y];
  }

  toScreen(position) {
    return this.upright(position.map((value, axis) => this.corner[axis] + (value + 0.5) * this.scale[axis]));
  }

  fromScreen(point) {
    return this.upright(point).map((value, axis) => (value - this.corner[axis]) / this.scale[axis] - 0.5);
  }

  // The screen's [left, top, width, height] of a block of pixels.
  boxOf(column, row, width, height) {
    const [x, y] = this.toScreen([column - 0.5, row - 0.5 + (this.frame.up ? height : 0)]);
    return [x, y, width * this.scale[0], height * this.scale[1]];
  }

  // Zoom by a factor, and move the view so that what lay under one point lies under another.
  move(factor, from = [this.width / 2, this.height / 2], to = from) {
    if (!this.width) return;
    const position = this.fromScreen(from);
    const deepest = Math.max(4, (this.view.zoom * LARGEST_PIXEL) / Math.min(...this.scale));
    this.view.zoom = clamp(this.view.zoom * factor, 1, Math.max(deepest, this.view.zoom));
    this.measure();
    const counts = [this.pixels.columns, this.pixels.rows];
    this.view.center = [this.width, this.height].map((room, axis) => {
      const offset = (room / 2 - this.upright(to)[axis]) / this.scale[axis];
      return (position[axis] + 0.5 + offset) / counts[axis];
    });
    this.viewer.draw();
  }

  // Zoom about the pixel that is being read, if there is one.
  zoom(factor) {
    if (this.width) this.move(factor, this.view.cursor ? this.toScreen(this.view.cursor) : undefined);
  }

  point(point) {
    const [column, row] = point ? this.fromScreen(point).map(Math.round) : [];
    this.viewer.read(this, this.pixels.has(row, column) && !this.frame.figure ? [column, row] : null);
  }

  // Move the reading by some pixels, and the view with it.
  step([across, down]) {
    const [column, row] = this.view.cursor ?? this.fromScreen([this.width / 2, this.height / 2]).map(Math.round);
    const next = [
      clamp(column + across, 0, this.pixels.columns - 1),
      clamp(row + (this.frame.up ? -down : down), 0, this.pixels.rows - 1),
    ];
    this.reveal(next);
    this.point(this.toScreen(next));
  }

  reveal(position) {
    const [x, y] = this.toScreen(position);
    const margins = this.scale.map((scale) => scale / 2);
    const inside = [clamp(x, margins[0], this.width - margins[0]), clamp(y, margins[1], this.height - margins[1])];
    if (this.zoomed) this.move(1, [x, y], inside);
  }

  draw() {
    const { axes, aspect, marks, numbers } = this.frame;
    if (!this.layOut(axes, axes && aspect)) return;
    this.measure();
    const crop = this.crop();
    const geometry = [this.corner, this.scale, this.frame.up, crop];
    this.whenChanged("canvas", geometry, () => {
      place(this.canvas, ...this.boxOf(crop.left, crop.top, crop.right - crop.left, crop.bottom - crop.top));
      this.canvas.style.imageRendering = Math.min(...this.scale) * devicePixelRatio >= 1.5 ? "pixelated" : "";
      this.root.classList.toggle("dl-up", this.frame.up);
    });
    const lit = this.lit && String(this.lit);
    this.whenChanged("pixels", [this.versions, crop, lit], () => this.pixels.paint(this.canvas, crop, this.lit));
    const written = numbers || (this.zoomed && !this.frame.figure && Math.min(...this.scale) >= 2.6 * this.em);
    this.whenChanged("marks", [geometry, marks, written && this.versions, this.em], () =>
      this.overlay.replaceChildren(...(written ? this.numbers(crop) : []), ...marks.map((mark) => this.mark(mark))),
    );
    this.drawAxes(axes?.map((axis) => axis.name), axes?.map((axis, index) => this.ticks(axis, index)));
    this.area.classList.toggle("dl-zoomed", this.zoomed);
    setAttributes(this.enlarger, { "aria-pressed": this.viewer.enlarged === this });
    this.drawReading(written);
  }

  // The pixels in sight, and the block of them that makes one pixel of the canvas.
  crop() {
    const span = (axis, room, count) => [
      clamp(Math.floor(-this.corner[axis] / this.scale[axis]), 0, count - 1),
      clamp(Math.ceil((room - this.corner[axis]) / this.scale[axis]), 1, count),
      Math.max(1, Math.floor(1 / (1.5 * this.scale[axis] * devicePixelRatio))),
    ];
    const [left, right, across] = span(0, this.width, this.pixels.columns);
    const [top, bottom, down] = span(1, this.height, this.pixels.rows);
    return { top, bottom, left, right, down, across };
  }

  mark({ x, y, color, joined }) {
    const radius = 0.35 * this.em;
    const ring = `m${-radius} 0a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
    const points = x.map((column, index) => this.toScreen([column, y[index]]).join(" "));
    const d = points.map((point, index) => (joined ? `${index ? "L" : "M"}${point}` : `M${point}${ring}`)).join("");
    const [left, top, width, height] = this.boxOf(0, 0, this.pixels.columns, this.pixels.rows);
    const clip = svgElement("svg", { x: left, y: top, width, height, viewBox: `${left} ${top} ${width} ${height}` });
    clip.append(svgElement("path", { d, stroke: color, class: "dl-mark" }));
    return clip;
  }

  numbers({ top, bottom, left, right }) {
    if ((bottom - top) * (right - left) > MOST_NUMBERS) return [];
    const cells = [];
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) cells.push([row, column, this.pixels.texts(row, column, 3)]);
    }
    const longest = Math.max(...cells.flatMap(([, , texts]) => texts.map((text) => text.length)));
    const fitting = Math.min(...this.scale) * Math.min(0.45, 1.4 / longest, 0.85 / this.pixels.channels);
    const size = Math.min(fitting, (this.frame.numbers ? 1.6 : 1) * this.em);
    return cells.flatMap(([row, column, texts]) => {
      const [x, y] = this.toScreen([column, row]);
      const style = { x, fill: this.pixels.colors(row, column)[1], "font-size": size, "text-anchor": "middle" };
      const below = (line) => (line - (texts.length - 1) / 2 + 0.35) * size;
      return texts.map((text, line) => svgElement("text", { ...style, y: y + below(line) }, text));
    });
  }

  // What an axis reads at a column (0) or a row (1).
  valueOn(axis, position) {
    const { first, last } = this.frame.axes[axis];
    const count = this.frame.shape[1 - axis];
    return first + position * (count > 1 ? (last - first) / (count - 1) : 1);
  }

  ticks({ first }, axis) {
    const ends = [[0, this.height], [this.width, 0]].map((end) => this.valueOn(axis, this.fromScreen(end)[axis]));
    const most = clamp(Math.floor([this.width / 3.4, this.height / 2.2][axis] / this.em), 3, 9);
    return roundTicks(...ends, most, Number.isInteger(first) && Number.isInteger(this.valueOn(axis, 1)));
  }

  drawReading(written) {
    const { cursor } = this.view;
    this.crosshair.hidden = !cursor;
    this.magnifier.hidden = !cursor || this.viewer.pointed !== this || this.viewer.dragging || written;
    if (!cursor) return setText(this.readout, "");
    const [column, row] = cursor;
    const lines = [`row ${row}, column ${column}: ${this.pixels.texts(row, column).join(", ")}`];
    const reading = (axis, index) => `${axis.name} = ${numberText(this.valueOn(index, cursor[index]), 4)}`;
    if (this.frame.axes) lines.push(this.frame.axes.map(reading).join("; "));
    setText(this.readout, lines.join("\n"));
    place(this.crosshair, ...this.boxOf(column, row, 1, 1));
    const [x, y] = this.toScreen(cursor);
    const [onRight, low] = [x > this.width / 2, y > this.height / 2];
    this.readout.classList.toggle("dl-top", y > this.height - 4 * this.em);
    if (!this.magnifier.hidden) drawMagnifier(this.magnifier, this.pixels, cursor, onRight, low);
  }
}
