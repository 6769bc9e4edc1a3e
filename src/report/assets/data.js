// The schedule, as columns with one entry a job, and its figures as text.
const element = (id) => document.getElementById(id);
const data = JSON.parse(element("data").textContent);
const { jobs, calendar } = data;
const everyJob = Array.from(jobs.id.keys());
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

const figure = (value) => String(Math.abs(value) >= 1e5 ? Math.round(value) : Number(value.toPrecision(6)));

/** The index of the step in force at a time, or −1 before the first. */
function stepAt(steps, time) {
  let [low, high] = [-1, steps.times.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (steps.times[middle] <= time) low = middle;
    else high = middle;
  }
  return low;
}

const valueAt = (steps, time) => steps.values[stepAt(steps, time)] ?? 0;

/** Seconds since 1970 on the wall clock. */
const wallClock = (time) => calendar.start + time * calendar.unit + valueAt(calendar.offsets, time);

/** A date if the problem has a calendar, else a figure. */
function moment(time) {
  const date = calendar && new Date(Math.round(wallClock(time)) * 1000);
  if (!date || !(date.getUTCFullYear() > 0 && date.getUTCFullYear() < 10000)) return figure(time);
  return date.toISOString().slice(0, date.getUTCSeconds() ? 19 : 16).replace("T", " ");
}

const columns = [
  { title: "Job", values: jobs.id, show: String },
  { title: "Name", values: jobs.name, show: String },
  { title: "Machine", values: jobs.machine, show: String },
  { title: "Start", values: jobs.start, show: moment },
  { title: "End", values: jobs.end, show: moment },
  { title: "Speed", values: jobs.how, show: String, order: jobs.speed },
  { title: "Energy", values: jobs.energy, show: figure },
  { title: "Weight", values: jobs.weight, show: figure },
  { title: "Release", values: jobs.release, show: jobs.release.some(Boolean) ? moment : () => "" },
  { title: "Due", values: jobs.due, show: (due) => (due === null ? "" : moment(due)) },
  { title: "Late by", values: jobs.late, show: (late) => (late > 0 ? figure(late) : "") },
].filter((column, k) => k === 0 || column.values.some((value) => column.show(value) !== ""));

/** What the chart and the table share. */
const view = { begin: data.begin, end: data.end, byJob: false, pointed: -1, matches: null };
