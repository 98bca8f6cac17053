package io.mdt.types.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.LocalView;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.DataType.Feature;
import io.mdt.types.testing.ForEachType;
import io.mdt.types.testing.Operations;
import io.mdt.types.testing.Subject;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;

/** One thread meets no contention, so the object's own operations are those of one more view, which nobody reads. */
class SharedViewsModelTest {
    @ForEachType(with = Feature.SHARED_VIEWS)
    void followsTheModelBesidePrivateViews(DataType type) {
        for (int seed = 0; seed < 30; seed++) {
            new SharedScenario(new Random(Long.parseLong(Scenario.SEED) + seed), type).run(100);
        }
    }

    private static final class SharedScenario extends Scenario<Long, LocalView> {
        private final DataType type;
        private final Subject subject;
        private final Model<Long>.View shared = model.newView();
        private final Map<LocalView, Operations> operations = new HashMap<>();
        private int numbers;

        SharedScenario(Random random, DataType type) {
            super(random, 8, 0L);
            this.type = type;
            this.subject = type.create(policy.withSharedViews());
        }

        /** The first is the calling thread's own, which the object's operations must not use. */
        @Override
        LocalView newView() {
            Subject.View view = operations.isEmpty() ? subject.local() : subject.newView();
            operations.put(view.view(), view.operations());
            return view.view();
        }

        @Override
        void mergeAll() {
            subject.object().mergeAll();
        }

        @Override
        void defineOperations() {
            define(8, "object.weakUpdate", actor -> {
                subject.operations().weakUpdate(numbers++);
                shared.weakUpdate(count -> count + 1);
            });
            define(2, "object.merge", actor -> {
                subject.object().merge();
                shared.merge();
            });
            define(1, "object.pull", actor -> subject.object().pull());
            define(5, "weakUpdate", actor -> {
                operations.get(actor.view).weakUpdate(numbers++);
                actor.expected.weakUpdate(count -> count + 1);
            });
            if (type.has(Feature.STRONG_UPDATES)) {
                define(1, "object.strongUpdate", actor -> {
                    subject.operations().strongUpdate(numbers++);
                    model.strongUpdate(count -> count + 1);
                });
            }
        }

        @Override
        void checkReads(Actor actor) {
            assertThat(subject.operations().strongCount()).isEqualTo(model.global());
            if (type.has(Feature.LOCAL_READS)) {
                assertThat(subject.operations().weakCount()).isEqualTo(model.global());
                assertThat(operations.get(actor.view).strongCount()).isEqualTo(actor.expected.strong());
            }
        }

        @Override
        void checkExactReads() {
            assertThat(subject.exactCount()).isEqualTo(model.exact());
        }
    }
}
