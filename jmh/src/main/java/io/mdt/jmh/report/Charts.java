package io.mdt.jmh.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.Stroke;
import java.awt.geom.Rectangle2D;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.text.NumberFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueTick;
import org.jfree.chart.plot.Plot;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.svg.SVGGraphics2D;

/** What all charts share: their look, and the way to SVG. */
final class Charts {
    static final int WIDTH = 860;
    static final Font FONT = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
    static final Color GRID = new Color(0xDDDDDD);
    static final Stroke GRID_LINE = new BasicStroke(1);

    /** Colours that stay apart for the colour-blind. */
    private static final List<Color> PALETTE = Stream.of(
                    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000, 0x888888)
            .map(Color::new)
            .toList();

    private Charts() {}

    static Color color(int index) {
        return PALETTE.get(index % PALETTE.size());
    }

    /** Returns an axis with a tick at each power of {@code base}. */
    static LogAxis logAxis(String label, int base) {
        LogAxis axis = new LogAxis(label) {
            /** The labels of plain ticks are written as text. Those of this axis's own would become large outlines. */
            @Override
            public List<ValueTick> refreshTicks(
                    Graphics2D graphics, AxisState state, Rectangle2D area, RectangleEdge edge) {
                List<?> ticks = super.refreshTicks(graphics, state, area, edge);
                return ticks.stream().map(tick -> plain((ValueTick) tick)).toList();
            }
        };
        axis.setBase(base);
        axis.setMinorTickCount(0);
        axis.setTickUnit(new NumberTickUnit(1));
        axis.setLabelFont(FONT);
        axis.setTickLabelFont(FONT);
        return axis;
    }

    private static ValueTick plain(ValueTick tick) {
        String label = numbers("#,##0.####").format(tick.getValue());
        return new NumberTick(tick.getValue(), label, tick.getTextAnchor(), tick.getRotationAnchor(), 0);
    }

    static NumberFormat numbers(String pattern) {
        return new DecimalFormat(pattern, DecimalFormatSymbols.getInstance(Locale.ROOT));
    }

    static String svg(String title, Plot plot, int height) {
        plot.setBackgroundPaint(Color.WHITE);
        plot.setOutlineVisible(false);
        JFreeChart chart = new JFreeChart(title, FONT.deriveFont(Font.BOLD, 15), plot, true);
        chart.setBackgroundPaint(Color.WHITE);
        chart.getLegend().setItemFont(FONT);
        chart.getLegend().setPosition(RectangleEdge.RIGHT);
        SVGGraphics2D graphics = new SVGGraphics2D(WIDTH, height);
        NumberFormat coordinates = numbers("0.#");
        graphics.setGeomDoubleConverter(coordinates::format);
        // The default prefix is the time, which would make equal charts differ.
        graphics.setDefsKeyPrefix("chart");
        chart.draw(graphics, new Rectangle(WIDTH, height));
        return graphics.getSVGElement() + "\n";
    }
}
