// Draws the chart on a canvas. A bar that adds no pixel is skipped, so a frame stays cheap at any size.
const canvas = element("chart");
const pen = canvas.getContext("2d");
const [panelHeight, panelGap, chartTop] = [64, 26, 8];
let layout;

function layOut() {
  const width = canvas.clientWidth;
  const visible = everyJob.filter((job) => jobs.end[job] >= view.begin && jobs.start[job] <= view.end);
  const rows = Math.max(1, view.byJob ? visible.length : data.lanes);
  const rowHeight = Math.min(clamp(520 / rows, view.byJob ? 0 : 2, view.byJob ? 28 : 56), 2000 / rows);
  const lanesEnd = chartTop + (view.byJob ? 520 : rows * rowHeight);
  const [left, right] = [width < 600 ? 48 : 88, width - 8];
  const margin = rowHeight >= 24 ? 7 : rowHeight >= 4 ? 0.5 : 0;
  return {
    width, left, right, visible, rows, rowHeight, lanesEnd,
    bottom: lanesEnd + 2 * (panelGap + panelHeight),
    barHeight: Math.max(1, rowHeight - 2 * margin),
    rowOf: (k) => (view.byJob ? k : jobs.machine[visible[k]]),
    barTop: (row) => chartTop + row * rowHeight + margin,
    x: (time) => clamp(left + ((time - view.begin) / (view.end - view.begin)) * (right - left), -10, width + 10),
    time: (x) => view.begin + ((x - left) / (right - left)) * (view.end - view.begin),
  };
}

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function roundValues(low, high, step) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step);
}

function timeTicks(count) {
  const least = (view.end - view.begin) / count;
  if (!calendar) return roundValues(view.begin, view.end, roundStep(least)).map((time) => [time, String(+time.toPrecision(12))]);
  const minutes = (least * calendar.unit) / 60;
  const step = 60 * ([1, 2, 5, 15, 30, 60, 120, 180, 360, 720, 1440].find((m) => m >= minutes) ?? 1440 * roundStep(minutes / 1440));
  return roundValues(wallClock(view.begin), wallClock(view.end), step).map((mark, k) => {
    const toward = (time) => time + (mark - wallClock(time)) / calendar.unit;
    const time = toward(toward(view.begin)); // Twice, as the clocks may change on the way.
    const date = moment(time);
    return [time, mark % 86400 === 0 ? date.slice(0, 10) : date.slice(k === 0 ? 5 : 11)];
  });
}

function write(text, x, y, align, colour) {
  Object.assign(pen, { fillStyle: colour, textAlign: align });
  pen.fillText(text, x, y);
}

function drawAxes(colours) {
  const { left, right, bottom, rows, rowHeight } = layout;
  for (const [time, label] of timeTicks(Math.max(3, (right - left) / 100))) {
    const x = layout.x(time);
    pen.fillStyle = colours.grid;
    pen.fillRect(x, chartTop, 1, bottom - chartTop);
    write(label, Math.min(x, layout.width - pen.measureText(label).width / 2), bottom + 14, "center", colours.faint);
  }
  for (let row = 0; row < rows; row += Math.ceil(14 / rowHeight)) {
    let label = view.byJob ? (jobs.id[layout.visible[row]] ?? "") : `${left > 60 ? "machine " : ""}${row}`;
    const room = Math.floor(left / 7);
    if (label.length > room) label = `${label.slice(0, room - 1)}…`;
    write(label, left - 6, layout.barTop(row) + layout.barHeight / 2, "right", colours.faint);
  }
}

function drawMark(time, y, direction, colour) {
  const x = layout.x(time);
  pen.fillStyle = colour;
  pen.beginPath();
  pen.moveTo(x, y);
  pen.lineTo(x - 3.5, y + 6 * direction);
  pen.lineTo(x + 3.5, y + 6 * direction);
  pen.fill();
}

function drawDates(job, top, colours) {
  if (jobs.release[job] > 0) drawMark(jobs.release[job], top, -1, colours.faint);
  if (jobs.due[job] !== null) drawMark(jobs.due[job], top + layout.barHeight, 1, jobs.late[job] ? colours.late : colours.ink);
}

function drawBar(job, top, colours) {
  const [left, right] = [Math.round(layout.x(jobs.start[job])), Math.round(layout.x(jobs.end[job]))];
  const [width, height] = [right - left > 4 ? right - left - 1 : Math.max(right - left, 1), layout.barHeight];
  pen.fillStyle = data.colours[jobs.shade[job]];
  const x = left === right ? left - 1 : left;
  pen.fillRect(x, top, width, height);
  if (jobs.late[job]) {
    pen.fillStyle = colours.late;
    pen.fillRect(x, top + height, width, -Math.min(4, height / 2));
  }
  const from = Math.max(left, layout.left);
  if (height >= 13 && right - from > 12 && pen.measureText(jobs.id[job]).width + 4 < right - from) {
    write(jobs.id[job], (from + right) / 2, top + height / 2, "center", "#10151d");
  }
}

/** The job under the pointer, with a line from its release to its due date. */
function drawPointed(colours) {
  const [job, k] = [view.pointed, layout.visible.indexOf(view.pointed)];
  if (k < 0) return;
  const top = layout.barTop(layout.rowOf(k));
  const [start, end] = [layout.x(jobs.start[job]), layout.x(jobs.end[job])];
  const [release, due] = [layout.x(jobs.release[job]), layout.x(jobs.due[job] ?? jobs.end[job])];
  pen.fillStyle = pen.strokeStyle = colours.ink;
  pen.strokeRect(start, top, end - start, layout.barHeight);
  pen.fillRect(release, top - 1, start - release, 2);
  pen.fillRect(end, top + layout.barHeight - 1, due - end, 2);
  drawDates(job, top, colours);
}

function drawJobs(colours) {
  const { visible, left, right } = layout;
  // For each line of pixels, the last pixel drawn and how much its job stands out: 1 if it is late, 2 if searched for.
  const drawnTo = new Float64Array(Math.ceil(layout.lanesEnd) + 1).fill(-Infinity);
  const drawnRank = new Uint8Array(drawnTo.length);
  const roomForDates = layout.rowHeight >= 8 && visible.length <= 2000;
  pen.save();
  pen.beginPath();
  pen.rect(left - 4, 0, right - left + 8, layout.lanesEnd + 8);
  pen.clip();
  visible.forEach((job, k) => {
    const top = layout.barTop(layout.rowOf(k));
    const [line, end] = [Math.floor(top), Math.round(layout.x(jobs.end[job]))];
    const found = view.matches?.[job];
    const rank = found ? 2 : Number(jobs.late[job] > 0);
    if (visible.length > 2000 && end === drawnTo[line] && rank <= drawnRank[line]) return;
    [drawnTo[line], drawnRank[line]] = [end, rank];
    pen.globalAlpha = found === 0 ? 0.2 : 1;
    drawBar(job, top, colours);
    if (roomForDates) drawDates(job, top, colours);
  });
  pen.globalAlpha = 1;
  drawPointed(colours);
  pen.restore();
}

/** The mean of a step function over each pixel. */
function pixelMeans(steps) {
  let k = stepAt(steps, view.begin);
  return Array.from({ length: layout.right - layout.left }, (_, pixel) => {
    const [from, to] = [layout.time(layout.left + pixel), layout.time(layout.left + pixel + 1)];
    let [now, sum] = [from, 0];
    for (; steps.times[k + 1] < to; now = steps.times[++k]) sum += (steps.values[k] ?? 0) * (steps.times[k + 1] - now);
    return (sum + (steps.values[k] ?? 0) * (to - now)) / (to - from);
  });
}

function drawPanel(steps, title, top, colour, colours) {
  const means = pixelMeans(steps);
  const low = Math.min(0, ...means);
  const high = Math.max(0, ...means) || (low < 0 ? 0 : 1);
  const y = (value) => top + (panelHeight * (high - value)) / (high - low);
  write(title, layout.left, top - 10, "left", colours.faint);
  for (const value of roundValues(low, high, roundStep((high - low) / 3))) {
    write(Math.abs(value) >= 1e5 ? value.toExponential(0) : figure(value), layout.left - 6, y(value), "right", colours.faint);
  }
  const outline = new Path2D();
  outline.moveTo(layout.left, y(0));
  means.forEach((mean, pixel) => [0, 1].forEach((side) => outline.lineTo(layout.left + pixel + side, y(mean))));
  outline.lineTo(layout.right, y(0));
  pen.fillStyle = pen.strokeStyle = colour;
  pen.stroke(outline);
  pen.globalAlpha = 0.3;
  pen.fill(outline);
  pen.globalAlpha = 1;
}

function draw() {
  const style = getComputedStyle(canvas);
  const names = ["ink", "faint", "grid", "late", "power", "price"];
  const colours = Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--${name}`)]));
  layout = layOut();
  const height = Math.ceil(layout.bottom + 26);
  Object.assign(canvas, { width: layout.width * devicePixelRatio, height: height * devicePixelRatio });
  canvas.style.height = `${height}px`;
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { font: "12px system-ui, sans-serif", textBaseline: "middle" });
  drawAxes(colours);
  drawJobs(colours);
  drawPanel(data.power, "Power", layout.lanesEnd + panelGap, colours.power, colours);
  drawPanel(data.price, "Price of energy", layout.bottom - panelHeight, colours.price, colours);
}

let frame = 0;
function redraw() {
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(draw);
}
