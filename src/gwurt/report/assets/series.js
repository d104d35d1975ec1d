// Unpacks one station's series. page_data.py packs them.
const LEVEL_STEPS = 2 ** 16 - 1;
const INTERPOLATED_BIT = 1 << 14;
const DRY_BIT = 1 << 15;

const details = once(() => readJson("detail-data"));

function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes.buffer;
}

const packedSeries = once(() => {
  const { lengths, ranges, lines, points } = details().series;
  return {
    lengths: new Uint16Array(bytesOf(lengths)),
    ranges: new Float64Array(bytesOf(ranges)),
    lines: new Float64Array(bytesOf(lines)),
    points: new Uint16Array(bytesOf(points)),
  };
});

function seriesOf(row) {
  const { lengths, ranges, lines, points } = packedSeries();
  const start = lengths.subarray(0, row).reduce((sum, length) => sum + length, 0);
  const [low, high] = ranges.subarray(2 * row);
  const [fitFirstYear, fitFirst, fitLastYear, fitLast] = lines.subarray(4 * row);
  const years = Array.from({ length: lengths[row] }, (_, index) => {
    const [flaggedYear, step] = points.subarray(2 * (start + index));
    return {
      year: flaggedYear % INTERPOLATED_BIT,
      level: low + ((high - low) * step) / LEVEL_STEPS,
      interpolated: Boolean(flaggedYear & INTERPOLATED_BIT),
      dry: Boolean(flaggedYear & DRY_BIT),
    };
  });
  const fit = [
    { year: fitFirstYear, level: fitFirst },
    { year: fitLastYear, level: fitLast },
  ];
  const bands = details()
    .bands.filter(([owner]) => owner === row)
    .map(([, kind, first, last]) => ({ label: details().bandLabels[kind], first, last }));
  return { years, fit: Number.isFinite(fitFirst) ? fit : [], bands };
}
