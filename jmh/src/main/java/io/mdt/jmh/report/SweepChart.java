package io.mdt.jmh.report;

import io.mdt.jmh.run.Measurement;
import io.mdt.jmh.workload.Contender;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Rectangle;
import java.awt.Stroke;
import java.util.function.IntFunction;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** Draws throughput by merge interval: a line for each thread count, and the synchronized version dashed beside it. */
final class SweepChart {
    private static final int HEIGHT = 360;
    private static final int INTERVAL_STEP = 8;
    private static final Stroke SOLID = new BasicStroke(2);
    private static final Stroke DASHED =
            new BasicStroke(1.5f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {5, 4}, 0);

    private SweepChart() {}

    static String svg(Sweep sweep, Results results) {
        Contender level = sweep.levels().get(0);
        XYSeriesCollection lines = new XYSeriesCollection();
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer();
        renderer.setDrawSeriesLineAsPath(true);
        for (int threads : sweep.threadCounts()) {
            Color color = Charts.color(sweep.threadCounts().indexOf(threads));
            String name = MarkdownTables.threads(threads);
            style(renderer, lines.getSeriesCount(), color, SOLID);
            lines.addSeries(line(name, interval -> results.of(sweep.point(threads, interval))));
            style(renderer, lines.getSeriesCount(), color, DASHED);
            lines.addSeries(line(level.label() + ", " + threads, interval -> results.of(sweep.level(threads, level))));
        }

        LogAxis throughput = Charts.logAxis("Operations per microsecond (log scale)", 10);
        throughput.setRange(
                Math.pow(10, Math.floor(Math.log10(lines.getRangeLowerBound(false)))) / 1.1,
                Math.pow(10, Math.floor(Math.log10(lines.getRangeUpperBound(false))) + 1) * 1.1);
        XYPlot plot = new XYPlot(lines, Charts.logAxis("Merge interval", INTERVAL_STEP), throughput, renderer);
        plot.setDomainGridlinePaint(Charts.GRID);
        plot.setDomainGridlineStroke(Charts.GRID_LINE);
        plot.setRangeGridlinePaint(Charts.GRID);
        plot.setRangeGridlineStroke(Charts.GRID_LINE);
        return Charts.svg(sweep.title(), plot, HEIGHT);
    }

    private static XYSeries line(String name, IntFunction<Measurement> byInterval) {
        XYSeries line = new XYSeries(name);
        for (int interval : Sweep.INTERVALS) {
            line.add(interval, byInterval.apply(interval).mean().perMicrosecond());
        }
        return line;
    }

    private static void style(XYLineAndShapeRenderer renderer, int series, Color color, Stroke stroke) {
        renderer.setSeriesPaint(series, color);
        renderer.setSeriesStroke(series, stroke);
        renderer.setSeriesShape(series, new Rectangle(-3, -3, 6, 6));
        renderer.setSeriesShapesVisible(series, stroke.equals(SOLID));
    }
}
