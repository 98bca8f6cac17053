package io.mdt.examples.replicas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.mdt.ratis.ReplicatedService;
import io.mdt.runtime.ordered.RequestClasses;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A key-value store. Its requests are "get KEY", "put KEY VALUE", and "all", which lists every entry. */
public final class ShardedStore implements ReplicatedService<String> {
    private static final int SHARDS = 4;

    /** Plain maps, since requests that conflict never overlap. */
    private final List<Map<String, String>> shards =
            Stream.<Map<String, String>>generate(HashMap::new).limit(SHARDS).toList();

    @Override
    public RequestClasses<String> classes() {
        RequestClasses.Builder<String> classes =
                RequestClasses.<String>builder().concurrent("all");
        for (int shard = 0; shard < SHARDS; shard++) {
            classes.concurrent("get " + shard)
                    .sequential("put " + shard)
                    .conflict("put " + shard, "get " + shard)
                    .conflict("put " + shard, "all");
        }
        return classes.build();
    }

    @Override
    public String classify(byte[] request) {
        String[] words = wordsOf(request);
        return words[0].equals("all") ? "all" : words[0] + " " + shardOf(words[1]);
    }

    @Override
    public byte[] execute(byte[] request) {
        String[] words = wordsOf(request);
        String reply = switch (words[0]) {
            case "get" -> shards.get(shardOf(words[1])).get(words[1]);
            case "put" -> shards.get(shardOf(words[1])).put(words[1], words[2]);
            default -> entries().toString();
        };
        return requireNonNullElse(reply, "").getBytes(UTF_8);
    }

    @Override
    public void writeSnapshot(OutputStream out) throws IOException {
        Properties stored = new Properties();
        stored.putAll(entries());
        stored.store(out, null);
    }

    @Override
    public void readSnapshot(InputStream in) throws IOException {
        Properties stored = new Properties();
        stored.load(in);
        shards.forEach(Map::clear);
        stored.stringPropertyNames().forEach(key -> shards.get(shardOf(key)).put(key, stored.getProperty(key)));
    }

    /** They are sorted, so that every replica gives the same reply. */
    private Map<String, String> entries() {
        Map<String, String> entries = new TreeMap<>();
        shards.forEach(entries::putAll);
        return entries;
    }

    private static String[] wordsOf(byte[] request) {
        String[] words = new String(request, UTF_8).split(" ", 3);
        if (!List.of("all", "get", "put").get(words.length - 1).equals(words[0])) {
            throw new IllegalArgumentException("a request is \"get KEY\", \"put KEY VALUE\" or \"all\"");
        }
        return words;
    }

    private static int shardOf(String key) {
        return Math.floorMod(key.hashCode(), SHARDS);
    }
}
