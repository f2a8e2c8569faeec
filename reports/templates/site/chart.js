// Draws a scene of reports/running/scene.py at any scale. It knows nothing of railways.

const PX = 4.4; // to a millimetre of the scene
const LEFT = 92, RIGHT = 58, TOP = 4, NARROWEST_KM = 0.5;
const ruler = document.createElement("canvas").getContext("2d");

// Children that are strings become text, never markup.
function element(tag, attributes = {}, ...children) {
  const drawn = ["svg", "g", "path", "text", "title"].includes(tag);
  const made = drawn ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

function penPath(pens, name, steps) {
  const { width_mm, grey, dashes_mm } = pens[name];
  const paint = width_mm
    ? { fill: "none", stroke: grey, "stroke-width": Math.max(width_mm * PX, 0.5), "stroke-linejoin": "round" }
    : { fill: grey };
  if (dashes_mm.length) paint["stroke-dasharray"] = dashes_mm.map((each) => each * PX).join(" ");
  return element("path", { class: name, d: steps, ...paint });
}

function lettering(text, x, y, size, { upright = false, bold = false, anchor = "middle" } = {}) {
  const transform = `translate(${x} ${y})` + (upright ? " rotate(-90)" : "");
  const font = { "font-size": size, "font-weight": bold ? "bold" : "normal" };
  return element("text", { transform, "text-anchor": anchor, "dominant-baseline": "central", ...font }, text);
}

function textWidth(text, size, bold) {
  ruler.font = `${bold ? "bold " : ""}${size}px system-ui, "DejaVu Sans", sans-serif`;
  return ruler.measureText(text).width;
}

// Names often differ at the end alone, so it is the middle that is left out.
function shortened(text, room, size) {
  const letters = [...text];
  let short = text;
  for (let kept = Math.min(letters.length - 1, Math.floor(room / 3)); textWidth(short, size, true) > room; kept--) {
    if (kept < 3) return null;
    short = letters.slice(0, kept - (kept >> 1)).join("") + "…" + letters.slice(-(kept >> 1)).join("");
  }
  return short;
}

// The value of a curve at a place, or null where the train does not run.
function readOff({ lines, gauge }, metres) {
  for (const [number, points] of lines.entries()) {
    for (let at = 2; at < points.length; at += 2) {
      const [x0, y0, x1, y1] = points.slice(at - 2, at + 2);
      if (x0 <= metres && metres <= x1 && x0 < x1) {
        const down = (y0 + ((y1 - y0) * (metres - x0)) / (x1 - x0)) / 100;
        return Math.max((gauge.zero_mm - down) * gauge.per_mm, 0) + number * gauge.carry;
      }
    }
  }
  return null;
}

class Chart {
  constructor(scene, pens, words, name) {
    Object.assign(this, { scene, pens, from: 0, span: scene.length_km, height: scene.height_mm * PX + TOP + 2 });
    this.svg = element("svg", { class: "chart", height: this.height, tabindex: 0, role: "img", "aria-label": name });
    this.reading = element("span", { class: "reading" });
    const button = (kind, text, act) => {
      const made = element("button", { type: "button", class: kind, title: words[kind], "aria-label": words[kind] }, text);
      made.onclick = act;
      return made;
    };
    const bar = element("p", { class: "bar" },
      button("zoom_in", "+", () => this.zoom(2)),
      button("zoom_out", "−", () => this.zoom(0.5)),
      button("whole", words.whole, () => this.show(0, scene.length_km)),
      this.reading);
    this.root = element("div", {}, bar, this.svg, this.legend(), element("p", { class: "help" }, words.help));
    this.listen();
    new ResizeObserver(() => this.draw()).observe(this.root);
  }

  get width() { return Math.max(this.svg.clientWidth - LEFT - RIGHT, 50); }
  x(km) { return ((km - this.from) * this.width) / this.span; }
  share(event) { return (event.clientX - this.svg.getBoundingClientRect().left - LEFT) / this.width; }
  bounded(span) { return Math.min(Math.max(span, NARROWEST_KM), this.scene.length_km); }

  show(from, span) {
    this.span = this.bounded(span);
    this.from = Math.min(Math.max(from, 0), this.scene.length_km - this.span);
    this.draw();
  }

  zoom(factor, share = 0.5) {
    const span = this.bounded(this.span / factor);
    this.show(this.from + (this.span - span) * share, span);
  }

  listen() {
    const svg = this.svg;
    let held = null;
    svg.addEventListener("wheel", (event) => {
      if (!(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.25 : 0.8, this.share(event));
    }, { passive: false });
    svg.ondblclick = (event) => this.zoom(2, this.share(event));
    svg.onpointerdown = (event) => {
      held = this.from + this.share(event) * this.span;
      svg.setPointerCapture(event.pointerId);
    };
    svg.onlostpointercapture = () => { held = null; };
    svg.onpointermove = (event) => {
      if (held !== null) this.show(held - this.share(event) * this.span, this.span);
      this.point(this.share(event));
    };
    svg.onpointerleave = () => this.point(-1);
    svg.onkeydown = (event) => {
      const factor = { "+": 2, "=": 2, "-": 0.5 }[event.key], step = { ArrowLeft: -0.2, ArrowRight: 0.2 }[event.key];
      if (event.ctrlKey || event.altKey || event.metaKey || !(factor || step)) return;
      event.preventDefault();
      if (factor) this.zoom(factor);
      else this.show(this.from + step * this.span, this.span);
    };
  }

  point(share) {
    const inside = share >= 0 && share <= 1, metres = (this.from + share * this.span) * 1000;
    this.cursor?.setAttribute("d", inside ? `M${share * this.width} 0V${this.height}` : "");
    const readings = this.scene.strokes.filter((stroke) => inside && stroke.gauge).flatMap((stroke) => {
      const value = readOff(stroke, metres), digits = stroke.gauge.carry ? 1 : 0;
      const form = { minimumFractionDigits: digits, maximumFractionDigits: digits };
      return value === null ? [] : `${stroke.gauge.name}: ${value.toLocaleString(document.documentElement.lang, form)}`;
    });
    this.reading.textContent = readings.join(" · ");
  }

  paths(scale) {
    const from = this.from * 1000, to = from + this.span * 1000, perMetre = this.width / (to - from), steps = {};
    for (const { pen, lines, least_scale } of this.scene.strokes) {
      if (scale < least_scale) continue;
      for (const points of lines) {
        if (points[0] > to || points.at(-2) < from) continue;
        let path = "";
        for (let at = 0; at < points.length; at += 2) {
          path += `${at ? "L" : "M"}${((points[at] - from) * perMetre).toFixed(1)} ${((points[at + 1] * PX) / 100).toFixed(1)}`;
        }
        steps[pen] = (steps[pen] ?? "") + path;
      }
    }
    const edges = (rooms) => rooms.map(([top, bottom]) => `M0 ${top * PX}V${bottom * PX}M${this.width} ${top * PX}V${bottom * PX}`);
    steps.axis += edges(this.scene.panels).join("");
    steps.rule += edges(this.scene.bands).join("");
    return Object.keys(this.pens).filter((pen) => steps[pen]).map((pen) => penPath(this.pens, pen, steps[pen]));
  }

  label([text, from, to, top, height, at, size_mm, bold, least_scale], scale) {
    const left = Math.max(this.x(from), 0), right = Math.min(this.x(to), this.width);
    const room = right - left - (at === null ? 1 : 4), tall = height * PX - 1, size = size_mm * PX * 1.25;
    const middle = at === null ? (left + right) / 2 : this.x(at);
    if (scale < least_scale || room < 5 || middle < -0.01 || middle > this.width + 0.01) return [];
    const fits = textWidth(text, size, bold) <= room, upright = !fits && room < tall && room >= 0.8 * size;
    let shown = text;
    if (!fits && bold) shown = shortened(text, upright ? tall : room, size);
    else if (!fits && !(upright && at === null && textWidth(text, size, bold) <= tall)) shown = null;
    if (shown === null) return [];
    const half = (upright ? size : textWidth(shown, size, bold)) / 2 + (right - left - room) / 2;
    const made = lettering(shown, Math.min(Math.max(middle, left + half), right - half), (top + height / 2) * PX, size, { upright, bold });
    if (shown !== text) made.append(element("title", {}, text));
    return made;
  }

  draw() {
    if (!this.svg.isConnected) return;
    const scale = this.width / PX / this.span;
    const captions = this.scene.captions.map(([text, middle, right, upright]) => {
      const away = upright ? 46 : 5, anchor = upright ? "middle" : right ? "start" : "end";
      return lettering(text, right ? this.width + away : -away, middle * PX, 11, { upright, anchor });
    });
    const labels = this.scene.labels.flatMap((label) => this.label(label, scale));
    this.cursor = element("path", { stroke: "#111", "stroke-width": 0.7 });
    const plot = element("svg", { width: this.width, height: this.height }, ...this.paths(scale), ...labels, this.cursor);
    this.svg.replaceChildren(element("g", { transform: `translate(${LEFT} ${TOP})` }, plot, ...captions));
  }

  legend() {
    return element("p", { class: "legend" }, ...this.scene.keys.map(([text, pen, shares]) => {
      const parts = [];
      if (pen) parts.push(penPath(this.pens, pen, shares ? `M1 ${1 + 9 * shares[0]}H27V${1 + 9 * shares[1]}H1` : "M0 6H28"));
      if (shares) parts.push(penPath(this.pens, "rule", "M1 1H27V10H1Z"));
      return element("span", {}, parts.length ? element("svg", { width: 28, height: 11 }, ...parts) : "", text);
    }));
  }
}
