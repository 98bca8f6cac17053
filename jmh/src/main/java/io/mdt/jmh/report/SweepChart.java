package io.mdt.jmh.report;

import io.mdt.jmh.run.Estimate;
import io.mdt.jmh.run.Metric;
import io.mdt.jmh.run.Results;
import io.mdt.jmh.run.Trial;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Rectangle;
import java.awt.Stroke;
import java.util.function.IntFunction;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.data.Range;
import org.jfree.data.general.DatasetUtils;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;

/** Draws throughput by merge interval, with errors: a line for each thread count, and its fastest rival dashed. */
final class SweepChart {
    private static final int HEIGHT = 360;
    private static final int INTERVAL_STEP = 8;
    private static final double MARGIN = 1.5;
    private static final Stroke SOLID = new BasicStroke(2);
    private static final Stroke DASHED =
            new BasicStroke(1.5f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {5, 4}, 0);

    private SweepChart() {}

    static String svg(Sweep sweep, Results results) {
        YIntervalSeriesCollection lines = new YIntervalSeriesCollection();
        XYErrorRenderer renderer = new XYErrorRenderer();
        renderer.setDrawXError(false);
        renderer.setDefaultLinesVisible(true);
        renderer.setDrawSeriesLineAsPath(true);
        renderer.setErrorStroke(Charts.GRID_LINE);
        for (int threads : sweep.threadCounts()) {
            Color color = Charts.color(sweep.threadCounts().indexOf(threads));
            String suffix = ", " + Tables.threads(threads);
            Trial rival = sweep.fastestRival(threads, results);
            style(renderer, lines.getSeriesCount(), color, SOLID);
            lines.addSeries(line(sweep.ours() + suffix, interval -> sweep.point(threads, interval), results));
            style(renderer, lines.getSeriesCount(), color, DASHED);
            lines.addSeries(line("fastest rival: " + rival.contender() + suffix, interval -> rival, results));
        }
        Range range = DatasetUtils.findRangeBounds(lines, true);
        Range shown = range == null ? new Range(1, 10) : range;
        int base = shown.getUpperBound() / shown.getLowerBound() > 50 ? 10 : 2;
        LogAxis throughput = Charts.logAxis("Operations per microsecond (log scale)", base);
        throughput.setRange(shown.getLowerBound() / MARGIN, shown.getUpperBound() * MARGIN);
        XYPlot plot = new XYPlot(lines, Charts.logAxis("Merge interval", INTERVAL_STEP), throughput, renderer);
        plot.setDomainGridlinePaint(Charts.GRID);
        plot.setDomainGridlineStroke(Charts.GRID_LINE);
        plot.setRangeGridlinePaint(Charts.GRID);
        plot.setRangeGridlineStroke(Charts.GRID_LINE);
        return Charts.svg(sweep.title(), plot, HEIGHT);
    }

    private static YIntervalSeries line(String name, IntFunction<Trial> byInterval, Results results) {
        YIntervalSeries line = new YIntervalSeries(name);
        for (int interval : Sweep.INTERVALS) {
            Estimate point = results.of(byInterval.apply(interval), Metric.THROUGHPUT);
            if (point.isTelling()) {
                line.add(interval, point.mean(), point.mean() - point.error(), point.mean() + point.error());
            }
        }
        return line;
    }

    private static void style(XYErrorRenderer renderer, int series, Color color, Stroke stroke) {
        renderer.setSeriesPaint(series, color);
        renderer.setSeriesStroke(series, stroke);
        renderer.setSeriesShape(series, new Rectangle(-3, -3, 6, 6));
        renderer.setSeriesShapesVisible(series, stroke.equals(SOLID));
    }
}
