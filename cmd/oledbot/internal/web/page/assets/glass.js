// Draws a picture as an OLED would show it.

const LIT = [170, 228, 255];
const YELLOW = [255, 214, 64];
const BLUE = [80, 190, 255];
const BAND_GAP = 2; // pixels
const UNLIT = [16, 20, 26];
const TALLEST = 300; // CSS pixels
const LARGEST_PIXEL = 4;

// paint gives each pixel a whole number of device pixels, so that all are square and equally large.
export function paint(canvas, { width, height, levels, brightness, topBand, bottomBand }, room) {
  const gap = topBand || bottomBand ? BAND_GAP : 0;
  const rowsAboveGap = topBand || height - bottomBand;
  const colours = topBand ? [YELLOW, BLUE] : bottomBand ? [BLUE, YELLOW] : [LIT];
  const ratio = window.devicePixelRatio || 1;
  const size = Math.max(1, Math.floor(ratio * Math.min(room / width, TALLEST / height, LARGEST_PIXEL)));
  canvas.width = width * size;
  canvas.height = (height + gap) * size;
  canvas.style.width = `${canvas.width / ratio}px`;
  canvas.style.height = `${canvas.height / ratio}px`;

  const small = new ImageData(width, height + gap);
  for (let i = 0; i < levels.length; i++) {
    const light = (parseInt(levels[i], 16) / 15) * brightness;
    const [lit, at] = i < rowsAboveGap * width ? [colours[0], i] : [colours[1], i + gap * width];
    for (let c = 0; c < 3; c++) small.data[4 * at + c] = UNLIT[c] + (lit[c] - UNLIT[c]) * light;
    small.data[4 * at + 3] = 255;
  }
  const source = Object.assign(document.createElement("canvas"), { width, height: small.height });
  source.getContext("2d").putImageData(small, 0, 0);

  const pen = canvas.getContext("2d");
  pen.imageSmoothingEnabled = false;
  pen.drawImage(source, 0, 0, canvas.width, canvas.height);
  if (size < 3) return;
  pen.fillStyle = "rgb(0 0 0 / 25%)"; // the gaps between pixels
  for (let x = 1; x <= width; x++) pen.fillRect(x * size - 1, 0, 1, canvas.height);
  for (let y = 1; y <= small.height; y++) pen.fillRect(0, y * size - 1, canvas.width, 1);
}
