// The samples, unpacked a piece at a time. See trace_piece.h.

const {trace} = data;
const pieceSeconds = trace && trace.piece_samples / trace.fs;
const unpackedPieces = new Map();

function piece(index) {
  if (!unpackedPieces.has(index)) {
    const [zero, step, digits] = trace.pieces[index];
    const samples = new Float64Array(unpack(digits, trace.piece_samples));
    for (let at = 0, level = 0; at < samples.length; at++) {
      const number = samples[at];
      level += number & 1 ? number >> 1 : -(number >> 1);
      samples[at] = number === 0 ? NaN : zero + step * level;
    }
    if (unpackedPieces.size > 64) unpackedPieces.clear();
    unpackedPieces.set(index, samples);
  }
  return unpackedPieces.get(index);
}

// Very long recordings keep only excerpts.
const isKept = (time) => !trace || trace.pieces[Math.floor(time / pieceSeconds)] !== 0;

// The nearest time at which the viewer opens on half a minute of trace.
function nearestKept(time) {
  const opensWell = (moment) => [-4, 12, 27].every((offset) => isKept(moment + offset));
  for (let away = 0; away <= duration; away += 4) {
    const found = [time + away, time - away].find((moment) => moment >= 0 && moment <= duration &&
                                                              opensWell(moment));
    if (found !== undefined) return found;
  }
  return time;
}

function storedSamples(first, count) {
  const samples = new Float64Array(count).fill(NaN);
  const size = trace.piece_samples;
  for (let index = Math.floor(first / size); index * size < first + count; index++) {
    const offset = index * size - first;
    if (trace.pieces[index]) {
      samples.set(piece(index).subarray(Math.max(-offset, 0), count - offset), Math.max(offset, 0));
    }
  }
  return samples;
}

// Less a smoothed median over 1.5 s, which follows the wander of the baseline but not the waves.
function levelledSamples(first, count) {
  const hop = Math.round(trace.fs / 4), reach = 3, blend = 2;
  const start = (Math.floor(first / hop) - reach - blend) * hop;
  const knots = Math.ceil((first + count - start) / hop) + reach + blend + 1;
  const samples = storedSamples(start, knots * hop);
  const perHop = 16; // enough for a median
  const thinned =
    new Float64Array(knots * perHop).map((_, at) => samples[Math.floor((at * hop) / perHop)]);
  const medians = range(knots).map(
    (knot) =>
      quantile(thinned.subarray(Math.max(knot - reach, 0) * perHop, (knot + reach) * perHop), 0.5));
  const baseline = medians.map((_, knot) => {
    const near = medians.slice(Math.max(knot - blend, 0), knot + blend + 1).filter(Number.isFinite);
    return sum(near) / near.length;
  });
  return samples.subarray(first - start, first - start + count).map((value, index) => {
    const place = (first - start + index) / hop, knot = Math.floor(place);
    return value - baseline[knot] - (place - knot) * (baseline[knot + 1] - baseline[knot]);
  });
}

// The samples that cover those seconds, and the time of the first.
function excerpt(start, seconds, isLevelled = true) {
  const first = Math.ceil(start * trace.fs), count = Math.floor(seconds * trace.fs) + 1;
  const samples = (isLevelled ? levelledSamples : storedSamples)(first, count);
  return {start: first / trace.fs, samples};
}

// Up to `most` of the beats with these indexes, spread evenly over those whose trace is kept.
function spreadBeats(indexes, most) {
  const kept = indexes.filter((index) => isKept(beats.times[index]));
  const count = Math.min(most, kept.length);
  return range(count).map((place) => kept[Math.floor(((place + 0.5) * kept.length) / count)]);
}

// Standard paper has 10 mm to the millivolt. A signal in another unit, or in one that cannot be
// right for a heart, is given a height that suits its beats.
function chooseGain() {
  const heightOf = ({samples}) => quantile(samples, 1) - quantile(samples, 0);
  const heights = spreadBeats(range(beats.count), 25)
                    .map((index) => heightOf(excerpt(beats.times[index] - 0.1, 0.2, false)));
  const height = heights.length ? quantile(heights, 0.5) : heightOf(excerpt(0, 10, false));
  const isStandard = trace.in_millivolts && !(heights.length && (height < 0.03 || height > 30));
  return {isStandard, mmPerUnit: isStandard ? 10 : 13 / (height || 1)};
}

const gain = trace && chooseGain();
