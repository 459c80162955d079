
// Draws every <figure data-chart>. Series differ in dash or marker as well as in colour.
const COLOURS = ["#1b1f24", "#d55e00", "#0072b2", "#009e73"];
const DASHES = [[], [8, 4], [2, 3], [10, 3, 2, 3]];

function drawnSeries(series, index, many) {
  const stroke = COLOURS[index];
  if (series.style === "LINE") {
    return { label: series.label, stroke, width: 2, dash: DASHES[index], points: { show: false } };
  }
  const fill = index % 2 === 0 ? stroke : "transparent";
  const size = many ? 4 + 2 * index : 7;
  return { label: series.label, stroke, fill, paths: () => null, points: { show: true, size, width: 1.2, fill } };
}

// Over named categories the series stand side by side, so that equal values do not hide each other.
function position(chart, index, i) {
  return chart.x[i] + (chart.categories.length > 0 ? 0.16 * (index - (chart.series.length - 1) / 2) : 0);
}

function columns(chart) {
  if (chart.categories.length === 0) return [chart.x, ...chart.series.map((series) => series.y)];
  return uPlot.join(chart.series.map((series, index) => [chart.x.map((_, i) => position(chart, index, i)), series.y]));
}

function drawErrorBars(plot, chart) {
  chart.series.forEach((series, index) => {
    if (!plot.series[index + 1].show) return;
    plot.ctx.beginPath();
    series.errors.forEach((error, i) => {
      const x = plot.valToPos(position(chart, index, i), "x", true);
      plot.ctx.moveTo(x, plot.valToPos(series.y[i] - error, "y", true));
      plot.ctx.lineTo(x, plot.valToPos(series.y[i] + error, "y", true));
    });
    plot.ctx.strokeStyle = COLOURS[index];
    plot.ctx.stroke();
  });
}

for (const figure of document.querySelectorAll("figure[data-chart]")) {
  const chart = JSON.parse(figure.dataset.chart);
  const named = chart.categories.length > 0;
  const size = () => ({ width: figure.clientWidth, height: 340 });
  const plot = new uPlot(
    {
      ...size(),
      title: chart.title,
      legend: { live: false },
      cursor: { show: false },
      scales: { x: { time: false, ...(named && { range: [-0.5, chart.x.length - 0.5] }) } },
      axes: [
        { label: chart.xLabel, ...(named && { splits: () => chart.x, values: () => chart.categories }) },
        { label: chart.yLabel, size: 55 },
      ],
      series: [{}, ...chart.series.map((series, index) => drawnSeries(series, index, chart.x.length > 100))],
      hooks: { draw: [(drawn) => drawErrorBars(drawn, chart)] },
    },
    columns(chart),
    figure,
  );
  addEventListener("resize", () => plot.setSize(size()));
}
