// The findings and the beats, as recording.c wrote them.

const {findings, examples} = data;
const {summary, record, episodes} = findings;
const duration = record.duration_s;

const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const digitValues =
  new Int8Array(128).map((_, code) => alphabet.indexOf(String.fromCharCode(code)));

// See packing.h.
function unpack(digits, count) {
  const numbers = new Uint32Array(count);
  let next = 0, width = 0, digit = 0, bitsLeft = 0;
  for (let index = 0; index < count; index++) {
    if (index % 12 === 0) width = digitValues[digits.charCodeAt(next++)];
    for (let wanted = width; wanted > 0;) {
      if (bitsLeft === 0) {
        digit = digitValues[digits.charCodeAt(next++)];
        bitsLeft = 6;
      }
      const taken = Math.min(wanted, bitsLeft);
      wanted -= taken;
      bitsLeft -= taken;
      numbers[index] = (numbers[index] << taken) | ((digit >> bitsLeft) & ((1 << taken) - 1));
    }
  }
  return numbers;
}

// `intervals` are the seconds since the beat before: NaN for the first, and after unreadable
// signal.
function unpackBeats() {
  const count = summary.beats;
  const steps = unpack(data.beat_steps_ms, count);
  const marks = unpack(data.beat_marks, count);
  const times = new Float64Array(count), intervals = new Float64Array(count);
  const ofClass = {N: [], S: [], V: [], F: [], Q: []};
  const labelOf = (index) => "NSVFQ"[marks[index] >> 1];
  for (let index = 0, ms = 0; index < count; index++) {
    ms += steps[index];
    times[index] = ms / 1000;
    intervals[index] = marks[index] & 1 || !steps[index] ? NaN : steps[index] / 1000;
    ofClass[labelOf(index)].push(index);
  }
  return {count, times, intervals, labelOf, ofClass};
}

const beats = unpackBeats();
const hasClasses =
  record.fs !== null && (summary.rhythm !== null || summary.classes.Q < beats.count);

// The index of the first beat at `time` or later.
function beatAt(time) {
  let low = 0;
  for (let high = beats.count; low < high;) {
    const middle = (low + high) >> 1;
    if (beats.times[middle] < time)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

// The indexes of the beats from `start` to `end`, both included.
function beatsBetween(start, end) {
  const first = beatAt(start);
  return range(beatAt(end + 1e-4) - first).map((offset) => first + offset);
}

// Beats a minute over the intervals that end at the beats from `first` to before `end`, or NaN.
function meanRate(first, end) {
  let total = 0, count = 0;
  for (let index = Math.max(first, 0); index < Math.min(end, beats.count); index++) {
    if (beats.intervals[index] > 0) {
      total += beats.intervals[index];
      count++;
    }
  }
  return (60 * count) / total;
}

const lengthOf = (episode) => episode.end_s - episode.start_s;
const episodesOf = (kind) => episodes.filter((episode) => episode.kind === kind);
const exampleOf = (what) => examples.find((example) => example.of === what);
const longestOf = (list) => list.reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a));
const rateOf = (episode) => meanRate(beatAt(episode.start_s) + 1, beatAt(episode.end_s + 1e-4));
