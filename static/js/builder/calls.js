/** A train's calls, to and from the cells of a working timetable. */

/** @typedef {{post: string, arrive?: string, depart?: string}} Call */

const UNTIMED = "*";

/** Seconds since midnight, or NaN. @param {string} [text] */
export function seconds(text = "") {
  const [, hours, minutes, rest = 0] = text.match(/^(\d+):(\d\d)(?::(\d\d))?$/) ?? [];
  return hours * 3600 + minutes * 60 + Number(rest);
}

/** @param {number} total */
export const clock = (total) =>
  `${String(Math.floor(total / 3600)).padStart(2, "0")}:${String(Math.floor(total / 60) % 60).padStart(2, "0")}`;

/** @param {string} [time] */
export const short = (time = "") => time.replace(/^(\d+:\d\d):00$/, "$1");

/** @param {Call} [call] */
export function cellText(call) {
  return call ? [...new Set([call.arrive, call.depart].filter(Boolean).map(short))].join("-") || UNTIMED : "";
}

/** The times tell which way the train runs. @param {{id: string}[]} posts @param {string[]} cells @returns {Call[]} */
export function callsFrom(posts, cells) {
  const timed = posts
    .map((post, n) => ({ post: post.id, text: cells[n].trim() }))
    .filter(({ text }) => text)
    .map(({ post, text }) => ({ post, times: text === UNTIMED ? [] : text.replaceAll(".", ":").split(/\s*[-–]\s*/) }));
  const known = timed.map(({ times }) => seconds(times[0])).filter(Number.isFinite);
  if (known[0] > known.at(-1) || timed[0]?.times.length === 0) timed.reverse();
  return timed.map(({ post, times }, n) => {
    if (times.length > 1) return { post, arrive: times[0], depart: times.slice(1).join("-") };
    return { post, ...(times.length && { [n === timed.length - 1 ? "arrive" : "depart"]: times[0] }) };
  });
}

const EASY_KMH = 40;
const GAP_S = 360;

/** A train over the whole line, a little after the last. @param {any} draft @param {boolean} backwards */
export function nextTrain({ posts, trains }, backwards) {
  const [from, to] = backwards ? [posts.at(-1), posts[0]] : [posts[0], posts.at(-1)];
  const starts = trains.map((train) => seconds(train.calls[0]?.depart)).filter(Number.isFinite);
  const leaves = starts.length ? Math.max(...starts) + GAP_S : 8 * 3600;
  const arrives = leaves + 60 + ((Math.abs(to.km - from.km) || 0) / EASY_KMH) * 3600;
  const calls = [
    { post: from.id, depart: clock(leaves) },
    { post: to.id, arrive: clock(arrives) },
  ];
  return { id: String(1 + Math.max(100, ...trains.map((train) => Number(train.id) || 0))), kind: "passenger", calls };
}
