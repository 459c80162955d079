// Draws series on a canvas or as SVG. A series has points [{x, y, error, low, high, open}], a `style` (line, points, limits, dots or steps),
// a `slot` that gives its colour and marker, and optionally `dashed`, `bandOnly`, `hollow`, `muted`, `behind`, `size` and `shapeShift`. The style `cells` is a map,
// whose points are {x: [low, high], y: [low, high], shade}, and whose `key` is its shade in a legend. `boxes` crosses such out.

const theme = getComputedStyle(document.documentElement);

export const colour = name => theme.getPropertyValue(`--${name}`).trim();

/** Corners and turn of each slot's marker. */
const SHAPES = [[16, 0], [4, 0.5], [3, 0], [4, 0], [3, 0.5], [5, 0], [6, 0], [5, 0.5]];

function marker(ctx, series, x, y, unit, hollow) {
  const [corners, turn] = SHAPES[((series.slot ?? 0) + (series.shapeShift ?? 0)) % SHAPES.length];
  const radius = unit * (series.size ?? 1) * (corners > 8 ? 3.2 : 4.3);
  ctx.save();
  ctx.setLineDash([]);
  ctx.beginPath();
  for (let i = 0; i < corners; i++) {
    const angle = 2 * Math.PI * (i + turn) / corners;
    ctx.lineTo(x + radius * Math.sin(angle), y - radius * Math.cos(angle));
  }
  ctx.closePath();
  if (hollow) ctx.fillStyle = colour('card');
  ctx.fill();
  ctx.stroke();
  ctx.restore();
}

export function stroke(ctx, corners) {
  ctx.beginPath();
  corners.forEach(([x, y]) => ctx.lineTo(x, y));
  ctx.stroke();
}

function shade(ctx, corners, alpha) {
  ctx.globalAlpha = alpha;
  ctx.beginPath();
  corners.forEach(([x, y]) => ctx.lineTo(x, y));
  ctx.fill();
  ctx.globalAlpha = 1;
}

/** One column for each pixel: the line is the mean of its points, and the band keeps their extremes. */
function columns(points, toX) {
  const pooled = [];
  for (const { x, y, error } of points) {
    const pixel = Math.round(toX(x));
    if (pooled.at(-1)?.pixel !== pixel) pooled.push({ pixel, sum: 0, count: 0, bottom: y, top: y });
    const column = pooled.at(-1);
    column.sum += y;
    column.count++;
    column.bottom = Math.min(column.bottom, y - (error ?? 0));
    column.top = Math.max(column.top, y + (error ?? 0));
  }
  return pooled;
}

/** A line is broken where windows are missing. */
function stretches(points) {
  const parts = [];
  points.forEach((point, i) => {
    if (i === 0 || point.low > points[i - 1].high + 1e-3) parts.push([]);
    parts.at(-1).push(point);
  });
  return parts;
}

const STYLES = {
  line(ctx, series, toX, toY, unit) {
    const settled = series.points.filter(point => !point.open);
    for (const part of stretches(settled)) {
      const pooled = columns(part, toX);
      const band = [...pooled.map(c => [c.pixel, toY(c.top)]), ...pooled.map(c => [c.pixel, toY(c.bottom)]).reverse()];
      shade(ctx, band, 0.2);
      if (!series.bandOnly) stroke(ctx, pooled.map(c => [c.pixel, toY(c.sum / c.count)]));
      if (part.length === 1) STYLES.points(ctx, { ...series, points: part }, toX, toY, unit);
    }
    if (series.marked) {
      const every = Math.ceil(settled.length / 12);
      const some = settled.filter((_, i) => i % every === (series.slot ?? 0) % every);
      some.forEach(point => marker(ctx, series, toX(point.x), toY(point.y), unit, series.hollow));
    }
    const filling = series.points.filter(point => point.open).slice(-3);
    STYLES.points(ctx, { ...series, hollow: true, points: filling }, toX, toY, unit);
  },

  points(ctx, series, toX, toY, unit) {
    if (series.joined) {
      ctx.globalAlpha = 0.45;
      stroke(ctx, series.points.map(point => [toX(point.x), toY(point.y)]));
      ctx.globalAlpha = 1;
    }
    ctx.setLineDash([]);
    for (const { x, y, error } of series.points) {
      if (error) stroke(ctx, [[toX(x), toY(y - error)], [toX(x), toY(y + error)]]);
      marker(ctx, series, toX(x), toY(y), unit, series.hollow);
    }
  },

  /** Upper limits, as arrows that point down. */
  limits(ctx, series, toX, toY, unit) {
    ctx.setLineDash([]);
    for (const point of series.points) {
      const at = (dx, dy) => [toX(point.x) + dx * unit, toY(point.y) + dy * unit];
      stroke(ctx, [at(-4, 0), at(4, 0), at(0, 0), at(0, 10), at(-3, 6), at(0, 10), at(3, 6)]);
    }
  },

  dots(ctx, series, toX, toY, unit) {
    series.points.forEach(({ x, y }) => ctx.fillRect(toX(x) - unit, toY(y) - unit, 2.2 * unit, 2.2 * unit));
  },

  cells(ctx, series, toX, toY) {
    for (const { x, y, shade: alpha } of series.points) {
      const [left, right, bottom, top] = [...x.map(toX), ...y.map(toY)].map(Math.round);
      shade(ctx, [[left, bottom], [right, bottom], [right, top], [left, top]], alpha);
    }
  },

  boxes(ctx, series, toX, toY) {
    for (const { x, y } of series.points) {
      const [left, right, bottom, top] = [...x.map(toX), ...y.map(toY)];
      stroke(ctx, [[left, bottom], [right, top], [right, bottom], [left, top], [left, bottom], [right, bottom], [right, top], [left, top]]);
    }
  },

  steps(ctx, series, toX, toY) {
    const corners = series.points.flatMap(({ low, high, y }) => [[toX(low), toY(y)], [toX(high), toY(y)]]);
    if (series.filled && corners.length) shade(ctx, [[corners[0][0], toY(0)], ...corners, [corners.at(-1)[0], toY(0)]], 0.2);
    stroke(ctx, corners);
  },
};

/** `unit` is the canvas's pixels in one pixel of a laptop's page. */
export function drawSeries(ctx, series, toX, toY, unit) {
  ctx.save();
  ctx.strokeStyle = ctx.fillStyle = colour(series.muted ? 'muted' : `c${(series.slot ?? 0) % SHAPES.length}`);
  ctx.lineWidth = 1.5 * unit;
  ctx.lineJoin = 'round';
  ctx.setLineDash((series.dotted ? [2, 2.5] : series.dashed ? [6, 4] : []).map(length => length * unit));
  STYLES[series.style](ctx, series, toX, toY, unit);
  ctx.restore();
}

/** A stretch of the x axis: hatched for an alert, plain for the window that was picked. */
export function drawSpan(ctx, span, left, right, box, unit) {
  const width = Math.max(right - left, 2 * unit);
  ctx.save();
  ctx.strokeStyle = ctx.fillStyle = colour(span.picked ? 'muted' : 'bad');
  if (!span.picked && width < 6 * unit) ctx.fillRect(left, box.top, unit, box.height); // too narrow to hatch
  ctx.beginPath();
  ctx.rect(left, box.top, width, box.height);
  ctx.globalAlpha = span.picked ? 0.25 : 0.07;
  ctx.fill();
  ctx.clip();
  ctx.globalAlpha = span.picked ? 0 : 0.2;
  ctx.lineWidth = unit;
  for (let x = Math.max(left, box.left) - box.height; x < Math.min(left + width, box.left + box.width); x += 9 * unit) {
    stroke(ctx, [[x, box.top + box.height], [x + box.height, box.top]]);
  }
  ctx.restore();
}

/** A change of conditions. */
export function drawMoment(ctx, x, box, unit) {
  ctx.save();
  ctx.strokeStyle = ctx.fillStyle = colour('text');
  ctx.lineWidth = 1.5 * unit;
  ctx.setLineDash([4 * unit, 3 * unit]);
  stroke(ctx, [[x, box.top], [x, box.top + box.height]]);
  ctx.restore();
}

const LABEL_ROWS = 3;

/** Gives each text a row and a left edge where it covers no other. One for which there is no room gets none. */
function place(ctx, labels, textOf, box, unit) {
  const taken = [];
  for (const label of labels) {
    const text = textOf(label);
    const width = ctx.measureText(text).width + 6 * unit;
    const left = Math.min(Math.max(label.x, box.left), box.left + box.width - width);
    const row = [...Array(LABEL_ROWS).keys()].find(free => !taken.some(one => one.row === free && one.left < left + width && left < one.left + one.width));
    if (row !== undefined) taken.push({ text, left, width, row });
  }
  return taken;
}

/** Writes labels {x, label, short} along the top or the bottom. If not all fit, their short forms are taken. */
export function drawLabels(ctx, labels, { tone, atTop }, box, unit) {
  ctx.save();
  ctx.font = `bold ${11 * unit}px system-ui, sans-serif`;
  ctx.textAlign = 'left';
  ctx.textBaseline = 'top';
  ctx.fillStyle = colour(tone);
  ctx.strokeStyle = colour('card');
  ctx.lineWidth = 3 * unit;
  ctx.lineJoin = 'round';
  const whole = place(ctx, labels, one => one.label, box, unit);
  for (const { text, left, row } of whole.length === labels.length ? whole : place(ctx, labels, one => one.short ?? one.label, box, unit)) {
    const y = atTop ? box.top + (2 + 13 * row) * unit : box.top + box.height - 13 * (row + 1) * unit;
    ctx.strokeText(text, left + 3 * unit, y);
    ctx.fillText(text, left + 3 * unit, y);
  }
  ctx.restore();
}

/** The series in miniature, for a legend: 25 by 13 units from its upper left corner. */
export function drawSwatch(ctx, series, left, top, unit) {
  const [toX, toY] = [x => left + x * unit, y => top + (13 - y) * unit];
  const box = [{ x: [1, 24], y: [1, 12], shade: series.key }];
  const middle = { x: 12.5, y: 6.5 };
  const points = { points: [middle], limits: [{ ...middle, y: 12 }], cells: box, boxes: box }[series.style]
    ?? [1, 12.5, 24].map(x => ({ x, y: 6.5, error: series.bandOnly ? 5 : 0, low: Math.max(1, x - 6), high: Math.min(24, x + 6) }));
  drawSeries(ctx, { ...series, marked: false, points }, toX, toY, unit);
  if (series.marked) drawSeries(ctx, { ...series, style: 'points', points: [middle] }, toX, toY, unit);
}
