package io.mdt.jmh.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Paint;
import java.util.List;
import org.jfree.chart.axis.CategoryAxis;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.labels.ItemLabelAnchor;
import org.jfree.chart.labels.ItemLabelPosition;
import org.jfree.chart.labels.StandardCategoryItemLabelGenerator;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.renderer.category.BarRenderer;
import org.jfree.chart.renderer.category.StandardBarPainter;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.data.category.DefaultCategoryDataset;

/** Draws ratios as bars that start from a line at 1: to the right where we win, to the left where we lose. */
final class RatioChart {
    private static final int BAR_HEIGHT = 26;
    private static final int FRAME_HEIGHT = 90;
    private static final double ROOM_FOR_LABELS = 2;

    private RatioChart() {}

    static String svg(String title, List<Outcome> outcomes) {
        DefaultCategoryDataset ratios = new DefaultCategoryDataset();
        outcomes.forEach(outcome ->
                ratios.addValue(outcome.ratio(), "ratio", outcome.comparison().title()));

        CategoryAxis rows = new CategoryAxis();
        rows.setTickLabelFont(Charts.FONT);
        rows.setMaximumCategoryLabelWidthRatio(0.55f);
        rows.setLowerMargin(0.01);
        rows.setUpperMargin(0.01);

        CategoryPlot plot = new CategoryPlot(ratios, rows, ratioAxis(outcomes), bars(outcomes));
        plot.setOrientation(PlotOrientation.HORIZONTAL);
        plot.setRangeGridlinePaint(Charts.GRID);
        plot.setRangeGridlineStroke(Charts.GRID_LINE);
        plot.addRangeMarker(new ValueMarker(1, Color.BLACK, new BasicStroke(1.5f)));
        return Charts.svg(title, plot, FRAME_HEIGHT + BAR_HEIGHT * outcomes.size());
    }

    private static LogAxis ratioAxis(List<Outcome> outcomes) {
        double lowest = outcomes.stream().mapToDouble(Outcome::ratio).reduce(1, Math::min);
        double highest = outcomes.stream().mapToDouble(Outcome::ratio).reduce(1, Math::max);
        LogAxis axis = Charts.logAxis("MDT over the fastest rival (log scale)", highest / lowest > 32 ? 10 : 2);
        axis.setRange(lowest / ROOM_FOR_LABELS, highest * ROOM_FOR_LABELS);
        return axis;
    }

    private static BarRenderer bars(List<Outcome> outcomes) {
        BarRenderer bars = new BarRenderer() {
            @Override
            public Paint getItemPaint(int series, int row) {
                return Charts.color(outcomes.get(row).ratio() < 1 ? 1 : 0);
            }
        };
        bars.setBase(1);
        bars.setBarPainter(new StandardBarPainter());
        bars.setShadowVisible(false);
        bars.setDefaultSeriesVisibleInLegend(false);
        bars.setDefaultItemLabelGenerator(new StandardCategoryItemLabelGenerator("{2}", Charts.numbers("0.00")));
        bars.setDefaultItemLabelFont(Charts.FONT);
        bars.setDefaultItemLabelsVisible(true);
        bars.setDefaultPositiveItemLabelPosition(
                new ItemLabelPosition(ItemLabelAnchor.OUTSIDE3, TextAnchor.CENTER_LEFT));
        bars.setDefaultNegativeItemLabelPosition(
                new ItemLabelPosition(ItemLabelAnchor.OUTSIDE9, TextAnchor.CENTER_RIGHT));
        return bars;
    }
}
