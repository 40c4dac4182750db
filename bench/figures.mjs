// Statistics, and the way that figures are printed.

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);

export const geometricMean = (values) => Math.exp(sum(values.map(Math.log)) / values.length);

/** The item with the greatest measure. */
export function greatest(items, measure) {
  return items.reduce((best, item) => (measure(item) > measure(best) ? item : best));
}

/** A statistic of no values, or a measure that the system does not give, is a dash. */
function figure(value, unit) {
  if (!Number.isFinite(value)) return "–";
  return value.toLocaleString("en", { maximumSignificantDigits: 3 }) + unit;
}

export const milliseconds = (value) => figure(value, " ms");
export const ratio = (value) => figure(value, "×");
export const megabytes = (bytes) => figure((bytes ?? Number.NaN) / 1e6, " MB");

export function printTable(title, headings, rows) {
  const rule = headings.map((_, column) => (column === 0 ? "---" : "--:"));
  const lines = [headings, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`\n## ${title}\n\n${lines.join("\n")}`);
}
