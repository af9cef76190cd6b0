// What is drawn on a chart besides its lines: rules, and the marks of outliers.
"use strict";

const RULES = {
  seasonal: { colour: "#d55e00", dash: [5, 4], key: "dashed" },
  "trading day": { colour: "#009e73", dash: [2, 2], key: "dotted" },
  divider: { colour: "#d5dae0", dash: [] },
  level: { colour: "#7d8590", dash: [] },
};

function withinPlot(plot, draw) {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left - 1, bbox.top - 1, bbox.width + 2, bbox.height + 2);
  ctx.clip();
  draw(ctx, bbox, uPlot.pxRatio);
  ctx.restore();
}

function drawRules(plot, { rules = {}, levels = [] }) {
  withinPlot(plot, (ctx, { left, top, width, height }, pixel) => {
    const rule = (style, from, to) => {
      Object.assign(ctx, { strokeStyle: style.colour, lineWidth: pixel });
      ctx.setLineDash(style.dash.map((length) => length * pixel));
      ctx.beginPath();
      ctx.moveTo(...from);
      ctx.lineTo(...to);
      ctx.stroke();
    };
    const place = (value, scale) => Math.round(plot.valToPos(value, scale, true)) + (pixel % 2) / 2;
    for (const [kind, values] of Object.entries(rules)) {
      for (const x of values.map((value) => place(value, "x"))) rule(RULES[kind], [x, top], [x, top + height]);
    }
    for (const y of levels.map((value) => place(value, "y"))) rule(RULES.level, [left, y], [left + width, y]);
  });
}

// A diamond on the first line, with the outlier's type above it where there is room.
function drawMarks(plot, marks) {
  withinPlot(plot, (ctx, { top }, pixel) => {
    const font = `${10 * pixel}px system-ui, sans-serif`;
    Object.assign(ctx, { font, textAlign: "center", textBaseline: "middle", fillStyle: "#1f2328", strokeStyle: "#fff" });
    ctx.setLineDash([]);
    ctx.lineWidth = 2 * pixel;
    let labelled = -Infinity;
    for (const [row, name] of [...marks].sort((a, b) => a[0] - b[0])) {
      const value = plot.data.slice(1).find((values) => values[row] !== null)?.[row];
      const [x, y, size] = [plot.valToPos(plot.data[0][row], "x", true), plot.valToPos(value, "y", true), 4.5 * pixel];
      const diamond = new Path2D(`M${x} ${y - size}l${size} ${size}l${-size} ${size}l${-size} ${-size}z`);
      ctx.stroke(diamond);
      ctx.fill(diamond);
      if (x - labelled < 17 * pixel) continue;
      const label = [name.match(/^\D+/)[0], x, y + (y - top < 20 * pixel ? 13 : -13) * pixel];
      ctx.strokeText(...label);
      ctx.fillText(...label);
      labelled = x;
    }
  });
}
