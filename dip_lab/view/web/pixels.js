// A picture's true values, and how a part of them is painted on a canvas.
import { clamp, numberText } from "./dom.js";

const TYPES = { uint8: Uint8Array, uint16: Uint16Array, float32: Float32Array, float64: Float64Array };
const LIT = [255, 110, 0];
const buffers = new WeakMap(); // by canvas; a new one for every frame would keep the garbage collector busy

export class Pixels {
  #values;

  // With a source, the bytes are a table: entry `channels * level + channel` is what that level becomes.
  constructor(bytes, source, { shape, dtype, range }) {
    const Type = TYPES[dtype];
    const { buffer, byteOffset, byteLength } = bytes;
    const numbers =
      byteOffset % Type.BYTES_PER_ELEMENT
        ? new Type(buffer.slice(byteOffset, byteOffset + byteLength))
        : new Type(buffer, byteOffset, byteLength / Type.BYTES_PER_ELEMENT);
    [this.rows, this.columns, this.channels = 1] = shape;
    [this.low, this.gain] = [range[0], 255 / (range[1] - range[0])];
    if (source) {
      [this.levels, this.table] = [new Uint8Array(source.buffer, source.byteOffset, source.byteLength), numbers];
    } else {
      [this.levels, this.#values] = [dtype === "uint8" ? numbers : null, numbers];
    }
  }

  // A gray table is painted as it is, so it is applied only once a value is asked for.
  get values() {
    if (this.#values) return this.#values;
    const { table, levels, channels } = this;
    const values = new table.constructor(levels.length);
    for (let channel = 0; channel < channels; channel++) {
      for (let i = channel; i < levels.length; i += channels) values[i] = table[channels * levels[i] + channel];
    }
    return (this.#values = values);
  }

  has(row, column) {
    return row >= 0 && row < this.rows && column >= 0 && column < this.columns;
  }

  at(row, column) {
    const start = (row * this.columns + column) * this.channels;
    return [...this.values.subarray(start, start + this.channels)];
  }

  texts(row, column, digits) {
    return this.at(row, column).map((value) => numberText(value, digits));
  }

  // The pixel's color on the screen, and an ink that can be read on it.
  colors(row, column) {
    const [r, g = r, b = r] = this.at(row, column).map((value) => clamp((value - this.low) * this.gain, 0, 255));
    return [`rgb(${r} ${g} ${b})`, 0.299 * r + 0.587 * g + 0.114 * b < 125 ? "white" : "black"];
  }

  // Whether any channel of the pixel that starts at this index lies in low <= value < high.
  within(index, low, high) {
    for (let end = index + this.channels; index < end; index++) {
      if (this.values[index] >= low && this.values[index] < high) return true;
    }
    return false;
  }

  count([low, high]) {
    let count = 0;
    for (let index = 0; index < this.values.length; index += this.channels) count += this.within(index, low, high);
    return count;
  }

  // Paint the crop, each pixel of the canvas the mean of a block. Values in the range `lit` stand out.
  paint(canvas, { top, bottom, left, right, down, across }, lit) {
    const [width, height] = [Math.ceil((right - left) / across), Math.ceil((bottom - top) / down)];
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    let image = buffers.get(canvas);
    if (image?.width !== width || image.height !== height) buffers.set(canvas, (image = new ImageData(width, height)));
    if (this.channels === 1 && this.levels && down * across === 1 && !lit) {
      this.lookUp(new Uint32Array(image.data.buffer), top, bottom, left, right);
    } else {
      this.average(image.data, top, bottom, left, right, down, across, lit);
    }
    canvas.getContext("2d", { alpha: false }).putImageData(image, 0, 0);
  }

  lookUp(out, top, bottom, left, right) {
    const value = (level) => this.table?.[level] ?? level;
    const shade = (index) => (index % 4 === 3 ? 255 : (value(index >> 2) - this.low) * this.gain);
    const colors = new Uint32Array(Uint8ClampedArray.from({ length: 1024 }, (_, index) => shade(index)).buffer);
    const { levels, columns } = this;
    for (let row = top, next = 0; row < bottom; row++) {
      for (let i = row * columns + left, end = row * columns + right; i < end; i++) out[next++] = colors[levels[i]];
    }
  }

  average(out, top, bottom, left, right, down, across, lit) {
    const { values, columns, channels, low, gain } = this;
    const [green, blue] = channels === 3 ? [1, 2] : [0, 0];
    const [from, to] = lit ?? [];
    const dimmed = lit ? 0.6 : 1;
    for (let row = top, next = 0; row < bottom; row += down) {
      const lastRow = Math.min(row + down, bottom);
      for (let column = left; column < right; column += across, next += 4) {
        const lastColumn = Math.min(column + across, right);
        let r = 0, g = 0, b = 0, shines = false;
        for (let y = row; y < lastRow; y++) {
          for (let x = column, i = (y * columns + x) * channels; x < lastColumn; x++, i += channels) {
            r += values[i];
            g += values[i + green];
            b += values[i + blue];
            if (lit) shines ||= this.within(i, from, to);
          }
        }
        const count = (lastRow - row) * (lastColumn - column);
        out[next] = shines ? LIT[0] : (r / count - low) * gain * dimmed;
        out[next + 1] = shines ? LIT[1] : (g / count - low) * gain * dimmed;
        out[next + 2] = shines ? LIT[2] : (b / count - low) * gain * dimmed;
        out[next + 3] = 255;
      }
    }
  }
}
