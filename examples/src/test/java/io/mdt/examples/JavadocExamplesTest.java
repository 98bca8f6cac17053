package io.mdt.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles each example in the Javadoc of the published modules, as the body of a method. */
class JavadocExamplesTest {
    private static final Pattern EXAMPLE = Pattern.compile("<pre>\\{@code\\n(.*?)\\n \\* }</pre>", Pattern.DOTALL);
    private static final String PACKAGES = """
            java.nio.file java.time java.util java.util.concurrent java.util.concurrent.atomic java.util.stream io.mdt.core
            io.mdt.types.bag io.mdt.types.counter io.mdt.types.limit io.mdt.types.queue io.mdt.types.set io.mdt.types.value
            io.mdt.types.vote io.mdt.runtime.keyed io.mdt.runtime.ordered io.mdt.runtime.replay io.mdt.runtime.stage
            io.mdt.cluster io.mdt.ratis io.mdt.examples.replicas org.apache.ratis.conf org.apache.ratis.server""";

    @TempDir
    Path folder;

    @Test
    void everyExampleCompiles() throws IOException {
        StringBuilder source =
                new StringBuilder(PACKAGES.replaceAll("(\\S+)", "import $1.*;")).append("class Examples {\n");
        int examples = 0;
        for (Path file : sourcesOfTheLibrary()) {
            for (MatchResult example :
                    EXAMPLE.matcher(Files.readString(file)).results().toList()) {
                String name = file.getFileName().toString().replaceAll("\\W", "_") + examples++;
                source.append("void %s() throws Exception {%n%s%n}%n"
                        .formatted(name, example.group(1).replaceAll("(?m)^ \\*", "")));
            }
        }
        Path file = Files.writeString(folder.resolve("Examples.java"), source.append("}"));
        ByteArrayOutputStream messages = new ByteArrayOutputStream();

        int status = ToolProvider.getSystemJavaCompiler().run(null, messages, messages, "-proc:none", file.toString());

        assertThat(status).as(messages.toString(UTF_8)).isZero();
        assertThat(examples).isGreaterThan(20);
    }

    private static List<Path> sourcesOfTheLibrary() throws IOException {
        List<Path> sources = new ArrayList<>();
        for (String module : List.of("core", "types", "runtime", "cluster", "ratis")) {
            try (Stream<Path> files = Files.walk(Path.of("..", "mdt-" + module, "src", "main", "java"))) {
                files.filter(Files::isRegularFile).forEach(sources::add);
            }
        }
        return sources;
    }
}
