package io.mdt.jmh.run;

import java.util.Locale;

/**
 * A measured mean.
 *
 * @param error JMH's error: half the width of the 99.9 % confidence interval, or NaN with too few iterations
 */
public record Estimate(double mean, double error) {
    /** Returns whether it may be shown. A figure whose error is over half its value would only mislead. */
    public boolean isTelling() {
        return error <= mean / 2;
    }

    /** Returns this over {@code divisor}, with the errors taken as independent. */
    public Estimate over(Estimate divisor) {
        double quotient = mean / divisor.mean;
        return new Estimate(quotient, quotient * Math.hypot(error / mean, divisor.error / divisor.mean));
    }

    /** Shows about three digits of the mean and the error to as many decimals, or else says that it is not telling. */
    public String format(String unit) {
        if (!isTelling() || mean <= 0) {
            return "too noisy";
        }
        int decimals = Math.max(0, 2 - (int) Math.floor(Math.log10(mean)));
        String number = "%,." + decimals + "f";
        return String.format(Locale.ROOT, number + " ± " + number, mean, error) + unit;
    }
}
