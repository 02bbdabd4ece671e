package dev.rondo.internal.limit;

import java.util.List;

/** A policy with bounds on its reward, and on its use of each limit. */
public record Evaluated(Mixture policy, Interval reward, List<Interval> uses) {
    double net(double[] prices) {
        double net = reward.middle();
        for (int i = 0; i < prices.length; i++) {
            net -= prices[i] * uses.get(i).middle();
        }
        return net;
    }

    double width(double[] prices) {
        double width = reward.width();
        for (int i = 0; i < prices.length; i++) {
            width += prices[i] * uses.get(i).width();
        }
        return width;
    }

    boolean isFinite() {
        return Double.isFinite(reward.middle()) && uses.stream().allMatch(use -> Double.isFinite(use.middle()));
    }
}
