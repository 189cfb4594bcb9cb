// Spectrograms of the signal and of the heart rate.

const spectrumRows = 60;
const spectrumColours =
  [[255, 255, 255], [253, 224, 176], [240, 134, 92], [166, 48, 110], [36, 18, 72]];

// Gives a function from `length` samples to their power at each row's frequency, through a Hann
// window.
function spectrumMeter(length, fs, highestHz) {
  const waves = range(spectrumRows).map((row) => {
    const turn = (2 * Math.PI * highestHz * (row + 0.5)) / spectrumRows / fs;
    const wave = (shape) => Float64Array.from(
      {length}, (_, at) => shape(turn * at) * Math.sin((Math.PI * (at + 0.5)) / length) ** 2);
    return [wave(Math.cos), wave(Math.sin)];
  });
  return (samples) => {
    const mean = sum(samples) / length;
    return waves.map(([cosine, sine]) => {
      let real = 0, imaginary = 0;
      for (let at = 0; at < length; at++) {
        real += (samples[at] - mean) * cosine[at];
        imaginary += (samples[at] - mean) * sine[at];
      }
      return real ** 2 + imaginary ** 2;
    });
  };
}

function spectrumColour(share) {
  if (Number.isNaN(share)) return [226, 230, 235];
  const place = clamp(share, 0, 0.999) * (spectrumColours.length - 1), low = Math.floor(place);
  return spectrumColours[low].map(
    (value, part) => value + (place - low) * (spectrumColours[low + 1][part] - value));
}

// Each is red, green, blue and alpha in one number; the last is for no data.
const spectrumShades = new Uint32Array(
  Uint8Array.from([...range(256), NaN].flatMap((shade) => [...spectrumColour(shade / 255), 255]))
    .buffer);

// The colours span `decibels`, down from nearly the strongest.
function spectrumImage(columns, decibels) {
  const strongest = quantile(columns.flat(), 0.995) || 1;
  const canvas = html("canvas", {width: columns.length, height: spectrumRows});
  const image = new ImageData(columns.length, spectrumRows);
  const pixels = new Uint32Array(image.data.buffer);
  columns.forEach((powers, column) => powers.forEach((power, row) => {
    const shade =
      Math.round(255 * clamp(1 + (10 * Math.log10(power / strongest)) / decibels, 0, 1));
    pixels[(spectrumRows - 1 - row) * columns.length + column] =
      spectrumShades.at(shade >= 0 ? shade : -1);
  }));
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas.toDataURL();
}

function drawSpectrogram(id, title, href, start, end, highestHz) {
  const plot = chart(byId(id), {
    title,
    height: 110,
    x: timeAxis(start, end),
    y: {domain: [0, highestHz], title: "Hz", steps: [0.1, 20]}
  });
  const {x, y} = plot;
  plot.root.append(svg("image", {
    href,
    x: x.start,
    y: y.end,
    width: x.end - x.start,
    height: y.start - y.end,
    preserveAspectRatio: "none",
  }));
  return plot;
}

function drawSignalSpectrogram(start, end) {
  const seconds = 0.3, columnCount = 700, highestHz = Math.min(65, trace.fs / 2);
  const length = Math.round(seconds * trace.fs), meter = spectrumMeter(length, trace.fs, highestHz);
  const {samples} = excerpt(start - seconds / 2, end - start + seconds);
  const columns = range(columnCount).map((column) => {
    const first = Math.floor(((column + 0.5) / columnCount) * (samples.length - length));
    return meter(samples.subarray(first, first + length));
  });
  drawSpectrogram("spectrogram-chart", "Spectrogram of the ECG", spectrumImage(columns, 45), start,
                  end, highestHz);
}

// The intervals between normal beats at even steps from `start`, or NaN if under 70% of the time
// has them.
function evenIntervals(start, length, fs) {
  const isNormal = (index) =>
    beats.intervals[index] < 2 &&
    (hasClasses ? beats.labelOf(index - 1) + beats.labelOf(index) === "NN"
                : Math.abs(beats.intervals[index] / beats.intervals[index - 1] - 1) < 0.2);
  const normal = beatsBetween(start, start + length / fs).filter(isNormal);
  if (sum(normal.map((index) => beats.intervals[index])) < (0.7 * length) / fs)
    return new Float64Array(length).fill(NaN);
  let next = 1;
  return new Float64Array(length).map((_, at) => {
    const time = start + at / fs;
    while (next < normal.length - 1 && beats.times[normal[next]] < time) next++;
    const [a, b] = [normal[next - 1], normal[next]];
    const share = clamp((time - beats.times[a]) / (beats.times[b] - beats.times[a]), 0, 1);
    return beats.intervals[a] + share * (beats.intervals[b] - beats.intervals[a]);
  });
}

let rateImage;

function drawRateSpectrogram() {
  const fs = 1.5, length = 192, columnCount = 700, highestHz = 0.45;
  const meter = spectrumMeter(length, fs, highestHz);
  rateImage ??= spectrumImage(range(columnCount).map((column) => {
    const start =
      clamp(((column + 0.5) / columnCount) * duration - length / fs / 2, 0, duration - length / fs);
    return meter(evenIntervals(start, length, fs));
  }),
                              35);
  openOnClick(drawSpectrogram("rate-spectrogram-chart", "Spectrogram of the heart rate", rateImage,
                              0, duration, highestHz));
}
