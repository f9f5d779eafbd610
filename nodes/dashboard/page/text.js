// The width of text in drawings, where nothing wraps. Letters differ too much to be counted.

const pen = new OffscreenCanvas(1, 1).getContext("2d");
const { fontFamily } = getComputedStyle(document.body);
const widths = new Map();

// The text's width in pixels, in a font such as "bold 12px".
export function widthOf(text, font) {
  const key = `${font} ${text}`;
  if (!widths.has(key)) {
    pen.font = `${font} ${fontFamily}`;
    widths.set(key, pen.measureText(text).width);
  }
  return widths.get(key);
}

const segmenter = new Intl.Segmenter();

export function shorten(text, room, font) {
  if (widthOf(text, font) <= room) return text;
  let start = "";
  for (const { segment } of segmenter.segment(text)) {
    if (widthOf(`${start}${segment}…`, font) > room) break;
    start += segment;
  }
  return `${start}…`;
}
