package io.mdt.types.counter;

import com.google.common.collect.testing.MapTestSuiteBuilder;
import com.google.common.collect.testing.SampleElements;
import com.google.common.collect.testing.TestMapGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.MapFeature;
import io.mdt.types.testing.GuavaSuites;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CounterMapSnapshotTest {
    @Test
    void isAnImmutableMap() {
        GuavaSuites.assertPasses(
                MapTestSuiteBuilder.using(new Snapshots())
                        .named("snapshot")
                        .withFeatures(
                                CollectionSize.ANY, CollectionFeature.SERIALIZABLE, MapFeature.ALLOWS_ANY_NULL_QUERIES)
                        .createTestSuite(),
                500);
    }

    /** All sample keys have one hash code. */
    private static final class Snapshots implements TestMapGenerator<String, Long> {
        @Override
        public SampleElements<Map.Entry<String, Long>> samples() {
            return new SampleElements<>(
                    Map.entry("AaAaAa", 1L),
                    Map.entry("AaAaBB", -2L),
                    Map.entry("AaBBAa", 3L),
                    Map.entry("BBAaAa", 4L),
                    Map.entry("BBBBBB", 5L));
        }

        @Override
        public Map<String, Long> create(Object... entries) {
            CounterMap<String> map = CounterMap.create();
            map.weakAdd("at zero", 0);
            for (Object element : entries) {
                Map.Entry<?, ?> entry = (Map.Entry<?, ?>) element;
                map.remove((String) entry.getKey());
                map.weakAdd((String) entry.getKey(), (Long) entry.getValue());
            }
            return map.snapshot();
        }

        @Override
        @SuppressWarnings("unchecked")
        public Map.Entry<String, Long>[] createArray(int length) {
            return (Map.Entry<String, Long>[]) new Map.Entry<?, ?>[length];
        }

        @Override
        public Iterable<Map.Entry<String, Long>> order(List<Map.Entry<String, Long>> entries) {
            return entries;
        }

        @Override
        public String[] createKeyArray(int length) {
            return new String[length];
        }

        @Override
        public Long[] createValueArray(int length) {
            return new Long[length];
        }
    }
}
