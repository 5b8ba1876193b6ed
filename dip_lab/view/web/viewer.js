// The viewer of a live panel: rows of tiles, its buttons and its lines of text. screen.py fills it.
import { button, element, numberText, setAttributes, setText } from "./dom.js";
import { followKeys, followPointers } from "./gestures.js";
import { Handles } from "./handles.js";
import { PictureTile } from "./picture.js";
import { Player } from "./player.js";
import { PlotTile } from "./plot.js";
import { Requests } from "./requests.js";

class Viewer {
  tiles = [];
  views = new Map(); // the zoom, the center and the pixel being read, which pictures of one shape share
  players = new Map();
  chosen = null; // the picture that the buttons act on
  pointed = null;
  enlarged = null;
  dragging = false;

  constructor(model, parent) {
    this.model = model;
    this.requests = new Requests(model);
    this.root = element("div", "dl-viewer", parent, { "data-prevent-swipe": "" }); // for reveal.js
    this.stage = element("div", "dl-stage", this.root);
    const tools = element("div", "dl-tools", this.root);
    this.playButtons = element("span", "dl-players", tools);
    this.values = element("span", "dl-values", tools);
    this.time = element("span", "dl-time", tools);
    button(tools, "−", () => this.picture?.zoom(0.5), "Zoom out");
    button(tools, "+", () => this.picture?.zoom(2), "Zoom in");
    button(tools, "Fit", () => this.fit());
    button(tools, "Flip", () => this.flip());
    this.folder = button(tools, "Open or save", () => this.unfold());
    setAttributes(this.folder, { "aria-expanded": false });
    this.printed = element("div", "dl-printed", this.root);
    this.status = element("div", "dl-status", this.root);
    this.busy = element("div", "dl-busy", this.root, { role: "status" });
    this.sizes = new ResizeObserver((entries) => {
      for (const { target, contentRect } of entries) {
        this.tiles.find(({ body }) => body === target)?.resize(contentRect.width, contentRect.height);
      }
      this.draw();
    });
  }

  get pictures() {
    return this.tiles.filter((tile) => tile instanceof PictureTile);
  }

  get picture() {
    return this.enlarged ?? this.chosen ?? this.pictures[0];
  }

  viewOf(shape) {
    if (!this.views.has(shape)) this.views.set(shape, { zoom: 1, center: [0.5, 0.5], cursor: null });
    return this.views.get(shape);
  }

  build({ rows, tiles }) {
    const enlarged = this.enlarged?.index;
    this.sizes.disconnect();
    this.stage.replaceChildren();
    this.stage.style.setProperty("--height", rows.reduce((sum, { height }) => sum + height + 4, 0));
    Object.assign(this, { tiles: [], chosen: null, enlarged: null, dragging: false });
    for (const { tiles: count, cells, height, pictures } of rows) {
      const row = element("div", pictures ? "dl-row" : "dl-row dl-plots", this.stage);
      Object.assign(row.style, { flexGrow: height, gridTemplateColumns: `repeat(${cells}, minmax(0, 1fr))` });
      for (let left = count; left > 0; left--) {
        const index = this.tiles.length;
        const tile = new (tiles[index].kind === "picture" ? PictureTile : PlotTile)(this, row, index);
        tile.handles = new Handles(tile, this.requests);
        followPointers(tile);
        this.sizes.observe(tile.body);
        this.tiles.push(tile);
      }
    }
    this.showAlone(this.pictures.find(({ index }) => index === enlarged) ?? null);
  }

  update() {
    const frame = (this.frame = JSON.parse(this.model.get("frame")));
    const arrangement = JSON.stringify([frame.rows, frame.tiles.map(({ kind }) => kind)]);
    if (arrangement !== this.arrangement) this.build(frame);
    this.arrangement = arrangement;
    this.requests.update(frame);
    frame.tiles.forEach((tile, index) => {
      this.tiles[index].update(tile, this.model.get(`pixels${index}`), tile.table ? this.model.get("source") : null);
    });
    for (const state of frame.players) {
      const { name } = state;
      if (!this.players.has(name)) {
        this.players.set(name, new Player(this.playButtons, name, this.requests, frame.players.length > 1));
      }
      this.players.get(name).update(state, frame.failed);
    }
    setText(this.status, frame.note);
    setText(this.printed, frame.printed);
    setText(this.time, frame.time);
    this.folder.hidden = !frame.files;
    this.root.classList.toggle("dl-failed", frame.failed);
    this.status.classList.toggle("dl-error", frame.failed);
    this.draw();
  }

  // Each tile skips the steps whose causes have not changed, so this is cheap enough for every event.
  draw() {
    const histogram = this.tiles.find(({ bin }) => Number.isInteger(bin));
    for (const tile of this.pictures) {
      tile.lit = histogram?.frame.counted.includes(tile.index) ? histogram.range : null;
    }
    for (const tile of this.tiles) {
      tile.draw();
      tile.handles.draw();
    }
    const values = this.frame.handles.map((control) => {
      const value = this.requests.valueOf(control);
      const text = (x) => (Array.isArray(x) ? `(${x.map(text).join(", ")})` : numberText(x, 4));
      const isList = control.kind === "Points" || control.kind === "Curve";
      const listed = () => (value.length > 4 || !value.length ? `${value.length} points` : value.map(text).join(" "));
      const shown = isList ? listed() : text(value);
      return `${control.name.replaceAll("_", " ")} = ${shown}`;
    });
    setText(this.values, [this.frame.remark, ...values].filter(Boolean).join("   "));
  }

  read(tile, cursor) {
    if (this.pointed === tile && String(cursor) === String(tile.view.cursor)) return;
    if (!cursor && this.pointed !== tile) return; // such as the picture that a flip has just hidden
    for (const view of this.views.values()) view.cursor = null;
    for (const each of this.tiles) if (cursor && each instanceof PlotTile) each.bin = null;
    tile.view.cursor = cursor;
    this.pointed = tile;
    this.draw();
  }

  fit() {
    for (const view of this.views.values()) view.zoom = 1;
    this.draw();
  }

  showAlone(tile) {
    this.enlarged = tile;
    this.stage.classList.toggle("dl-one", Boolean(tile));
    for (const each of this.tiles) each.root.classList.toggle("dl-enlarged", each === tile);
  }

  enlarge(tile) {
    this.chosen = tile;
    this.showAlone(this.enlarged === tile ? null : tile);
  }

  // Show the next picture of the same shape, or else the next picture, where the last one was.
  flip() {
    const { picture, pictures } = this;
    if (!picture) return;
    const alike = pictures.filter(({ view }) => view === picture.view);
    const round = alike.length > 1 ? alike : pictures;
    const next = round[(round.indexOf(picture) + 1) % round.length];
    const hadFocus = picture.root.matches(":focus-within");
    this.chosen = this.pointed = next;
    this.showAlone(next);
    if (hadFocus) next.area.focus({ preventScroll: true });
  }

  unfold() {
    const open = this.root.closest(".dl-panel").toggleAttribute("data-unfolded");
    setAttributes(this.folder, { "aria-expanded": open });
  }
}

export default {
  render({ model, el }) {
    const viewer = new Viewer(model, el);
    const showBusy = () => {
      setText(viewer.busy, model.get("busy"));
      setAttributes(viewer.root, { "aria-busy": Boolean(model.get("busy")) });
    };
    model.on("change:frame", () => viewer.update());
    model.on("change:busy", showBusy);
    viewer.update();
    showBusy();
    const removed = new AbortController();
    followKeys(viewer, removed.signal);
    return () => {
      removed.abort();
      viewer.sizes.disconnect();
    };
  },
};
