// Draws a series as SVG, for stations that have no figure on the page.
function shape(parent, tag, attributes, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.textContent = text;
  return parent.appendChild(node);
}

// A linear scale over `values`, with about `count` round ticks at least `finest` apart.
function scale(values, [from, to], count, finest) {
  const margin = Math.max(0.04 * (Math.max(...values) - Math.min(...values)), 0.6 * finest);
  const [low, high] = [Math.min(...values) - margin, Math.max(...values) + margin];
  const rough = Math.max((high - low) / count, finest);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const digits = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const ticks = [];
  for (let index = Math.ceil(low / step); index * step <= high; index++) ticks.push(index * step);
  return {
    at: (value) => from + ((value - low) / (high - low)) * (to - from),
    ticks,
    label: (tick) => tick.toFixed(digits).replace("-", "−"),
  };
}

function drawAxes(svg, x, y, frame) {
  for (const tick of y.ticks) {
    shape(svg, "path", { class: "grid", d: `M${frame.left} ${y.at(tick)}H${frame.right}` });
    shape(svg, "text", { x: frame.left - 6, y: y.at(tick) + 4, "text-anchor": "end" }, y.label(tick));
  }
  shape(svg, "path", { class: "axis", d: `M${frame.left} ${frame.bottom}H${frame.right}` });
  for (const tick of x.ticks) {
    shape(svg, "path", { class: "axis", d: `M${x.at(tick)} ${frame.bottom}v4` });
    shape(svg, "text", { x: x.at(tick), y: frame.bottom + 17, "text-anchor": "middle" }, x.label(tick));
  }
  const centre = (frame.left + frame.right) / 2;
  shape(svg, "text", { x: centre, y: frame.bottom + 34, "text-anchor": "middle" }, "Hydrological year");
}

function drawYears(svg, years, x, y) {
  // Years without a value break the line.
  const pen = (point, index) => (years[index - 1]?.year === point.year - 1 ? "L" : "M");
  const line = years.map((point, index) => `${pen(point, index)}${x.at(point.year)} ${y.at(point.level)}`);
  shape(svg, "path", { class: "level", d: line.join("") });
  for (const { year, level, interpolated, dry } of years) {
    const [cx, cy] = [x.at(year), y.at(level)];
    const dot = shape(svg, "circle", { class: interpolated ? "interpolated" : "year", cx, cy, r: interpolated ? 3.5 : 2 });
    shape(dot, "title", {}, `${year}: ${level.toFixed(2)} m`);
    if (dry) shape(svg, "path", { class: "dry", d: `M${cx - 4} ${cy - 4}l8 8m0 -8l-8 8` });
  }
}

function chartKey({ years, fit, bands }) {
  return [
    "Annual means",
    fit.length && "dashed: linear trend",
    years.some((point) => point.interpolated) && "○ interpolated",
    years.some((point) => point.dry) && "× dry readings",
    bands.length && `shaded: ${[...new Set(bands.map((band) => band.label))].join(", ")}`,
  ]
    .filter(Boolean)
    .map((entry) => entry.replaceAll(" ", "\u00a0"))
    .join(" · ");
}

function drawChart(figure, row, fitColour) {
  const series = seriesOf(row);
  const { years, fit, bands } = series;
  if (!years.length) return figure.remove();
  const [width, height] = [Math.max(figure.clientWidth, 280), 300];
  const simulated = figure.dataset.simulated === "true";
  const frame = { right: width - 14, top: simulated ? 42 : 26, bottom: height - 42 };
  const y = scale([...years, ...fit].map((point) => point.level), [frame.bottom, frame.top], 7, 0.001);
  frame.left = 10 + 7.5 * Math.max(...y.ticks.map((tick) => y.label(tick).length), 2);
  const x = scale(years.map((point) => point.year), [frame.left, frame.right], width / 60, 1);

  const label = `Annual mean levels of ${textOf("name", row)}`;
  const svg = shape(figure, "svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label });
  shape(svg, "text", { x: 0, y: frame.top - 12 }, textOf("level_label", row) || "Level (m)");
  if (simulated) shape(svg, "text", { class: "stamp", x: 0, y: 12 }, "SIMULATED DATA");
  for (const { first, last } of bands) {
    const [left, right] = [x.at(first - 0.5), x.at(last + 0.5)];
    shape(svg, "rect", { class: "band", x: left, y: frame.top, width: right - left, height: frame.bottom - frame.top });
  }
  drawAxes(svg, x, y, frame);
  drawYears(svg, years, x, y);
  if (fit.length) {
    const ends = fit.map((point) => `${x.at(point.year)} ${y.at(point.level)}`);
    shape(svg, "path", { class: "fit", stroke: fitColour, d: `M${ends.join("L")}` });
  }
  figure.append(element("figcaption", chartKey(series)));
}
