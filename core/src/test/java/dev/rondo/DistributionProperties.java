package dev.rondo;

import dev.rondo.testing.DistributionChecks;
import dev.rondo.testing.Shape;
import dev.rondo.testing.Trial;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Forecasts of generated models, against exact arithmetic, dense algebra and the bounds of a horizon. */
class DistributionProperties {
    @Provide
    Arbitrary<Trial> tiny() {
        return Trial.arbitrary(Shape::isTiny);
    }

    @Provide
    Arbitrary<Trial> large() {
        return Trial.arbitrary(shape -> !shape.isTiny());
    }

    @Property(tries = 400, seed = "1")
    void tinyModelsHaveTheExactDistribution(@ForAll("tiny") Trial trial) {
        DistributionChecks.check(trial);
    }

    @Property(tries = 25, seed = "2")
    void largeModelsAgreeWithTheirHorizon(@ForAll("large") Trial trial) {
        DistributionChecks.check(trial);
    }
}
