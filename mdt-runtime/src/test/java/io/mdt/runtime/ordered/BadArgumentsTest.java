package io.mdt.runtime.ordered;

import static io.mdt.runtime.ordered.Assignment.concurrentOn;
import static java.util.Collections.singleton;
import static java.util.Collections.singletonMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.PNCounter;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

@SuppressWarnings("FutureReturnValueIgnored")
class BadArgumentsTest {
    @Test
    void aBadRequestIsRefusedAndTheLogGoesOn() {
        try (EarlyScheduler<String> scheduler = scheduler().build()) {
            assertIllegal("unknown request class: write", () -> scheduler.submit("write", () -> 1));
            assertNullRefused("requestClass", () -> scheduler.submit(null, () -> 1));
            assertNullRefused("request", () -> scheduler.submit("read", null));
            assertNullRefused("action", () -> scheduler.quiesce(null));

            assertThat(scheduler.submit("read", () -> 1).join()).isEqualTo(1);
        }
    }

    @Test
    void aBadSettingIsRefusedByName() {
        assertIllegal("workers", () -> scheduler().workers(0));
        assertIllegal("capacity", () -> scheduler().capacity(0));
        assertIllegal("capacity", () -> scheduler().capacity((1 << 24) + 1));
        assertIllegal("unknown request class: write", scheduler().mapping(Map.of("write", concurrentOn(0)))::build);
        assertNullRefused("classes", () -> EarlyScheduler.builder(null));
        assertNullRefused("waiting", () -> scheduler().waiting(null));
        assertNullRefused("threadFactory", () -> scheduler().threadFactory(null));
        assertNullRefused("threadFactory", scheduler().threadFactory(body -> null)::build);
        assertNullRefused("objects", () -> scheduler().merging(PNCounter.create(), null));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> scheduler()
                        .merging(PNCounter.create(MergePolicy.manual().withSharedViews())))
                .withMessageContainingAll("objects", "shared views");
        assertNullRefused("mapping", () -> scheduler().mapping(null));
        assertNullRefused("mapping", () -> scheduler().mapping(singletonMap("read", null)));
        assertNullRefused("workers", () -> new Assignment(true, null));
        assertNullRefused("workers", () -> new Assignment(true, singleton(null)));
        assertNullRefused("mapping", () -> scheduler().mapping(singletonMap(null, concurrentOn(0))));
        assertNullRefused("workers", () -> concurrentOn((int[]) null));
    }

    @Test
    void badClassesAreRefusedByName() {
        assertIllegal("at least one", RequestClasses.builder()::build);
        assertIllegal("declared twice: read", () -> reads().sequential("read"));
        assertIllegal("unknown request class: write", reads().conflict("read", "write")::build);
        assertIllegal("unknown request class: write", reads().weight("write", 2)::build);
        assertIllegal("rule 2", reads().conflict("read", "read")::build);
        assertIllegal("weight", () -> reads().weight("read", 0));
        assertNullRefused("requestClass", () -> reads().concurrent(null));
        assertNullRefused("requestClass", () -> reads().weight(null, 1));
        assertNullRefused("first", () -> reads().conflict(null, "read"));
        assertNullRefused("second", () -> reads().conflict("read", null));
    }

    private static RequestClasses.Builder<String> reads() {
        return RequestClasses.<String>builder().concurrent("read");
    }

    private static EarlyScheduler.Builder<String> scheduler() {
        return EarlyScheduler.builder(reads().build()).workers(1);
    }

    private static void assertIllegal(String words, ThrowingCallable call) {
        assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(words);
    }

    private static void assertNullRefused(String argument, ThrowingCallable call) {
        assertThatNullPointerException().isThrownBy(call).withMessageStartingWith(argument);
    }
}
