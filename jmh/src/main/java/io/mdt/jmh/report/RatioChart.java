package io.mdt.jmh.report;

import io.mdt.jmh.run.Estimate;
import io.mdt.jmh.run.Results;
import java.awt.BasicStroke;
import java.awt.Color;
import java.util.List;
import org.jfree.chart.axis.CategoryAxis;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.renderer.category.StatisticalLineAndShapeRenderer;
import org.jfree.data.statistics.DefaultStatisticalCategoryDataset;

/** Draws ratios with their errors, around a line at 1: to the right where we win, to the left where we lose. */
final class RatioChart {
    private static final int ROW_HEIGHT = 26;
    private static final int FRAME_HEIGHT = 90;
    private static final double MARGIN = 1.5;

    private RatioChart() {}

    static String svg(String title, List<Comparison> rows, Results results) {
        DefaultStatisticalCategoryDataset ratios = new DefaultStatisticalCategoryDataset();
        double lowest = 1;
        double highest = 1;
        for (Comparison row : rows) {
            Estimate ratio = row.ratio(results);
            if (ratio.isTelling()) {
                String label = row.title() + ", over " + row.bestRival(results).contender();
                ratios.add(ratio.mean(), ratio.error(), "ratio", label);
                lowest = Math.min(lowest, ratio.mean() - ratio.error());
                highest = Math.max(highest, ratio.mean() + ratio.error());
            }
        }
        LogAxis axis = Charts.logAxis("MDT over the best rival (log scale)", highest / lowest > 256 ? 10 : 2);
        axis.setRange(lowest / MARGIN, highest * MARGIN);
        CategoryAxis labels = new CategoryAxis();
        labels.setTickLabelFont(Charts.FONT);
        labels.setMaximumCategoryLabelWidthRatio(0.65f);
        labels.setLowerMargin(0.01);
        labels.setUpperMargin(0.01);

        StatisticalLineAndShapeRenderer points = new StatisticalLineAndShapeRenderer(false, true);
        points.setSeriesPaint(0, Charts.color(0));
        points.setDefaultSeriesVisibleInLegend(false);
        CategoryPlot plot = new CategoryPlot(ratios, labels, axis, points);
        plot.setOrientation(PlotOrientation.HORIZONTAL);
        plot.setDomainGridlinesVisible(true);
        plot.setDomainGridlinePaint(Charts.GRID);
        plot.setRangeGridlinePaint(Charts.GRID);
        plot.setRangeGridlineStroke(Charts.GRID_LINE);
        plot.addRangeMarker(new ValueMarker(1, Color.BLACK, new BasicStroke(1.5f)));
        return Charts.svg(title, plot, FRAME_HEIGHT + ROW_HEIGHT * ratios.getColumnCount());
    }
}
