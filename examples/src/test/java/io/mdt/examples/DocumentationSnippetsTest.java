package io.mdt.examples;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the Java in the README and the docs compiling, by allowing only excerpts of the examples. */
class DocumentationSnippetsTest {
    private static final Path PROJECT = Path.of("..");
    private static final Path EXAMPLES = Path.of("src", "main", "java");

    /** The group includes the line break on either side of the code, so it can only match whole lines. */
    private static final Pattern JAVA_BLOCK =
            Pattern.compile("^```java\\b[^\\n]*(\\n.*?)^```", Pattern.DOTALL | Pattern.MULTILINE);

    @ParameterizedTest(name = "{0}")
    @MethodSource("javaBlocks")
    void everyJavaBlockIsARunOfLinesOfAnExample(Path page, String block) throws IOException {
        List<String> examples = new ArrayList<>();
        for (Path source : filesUnder(EXAMPLES, ".java")) {
            examples.add(withoutIndentation(source));
        }
        assertThat(examples)
                .withFailMessage("No example has these lines of %s:%s", page, block)
                .anyMatch(example -> example.contains(block));
    }

    static List<Arguments> javaBlocks() throws IOException {
        List<Path> pages = new ArrayList<>(filesUnder(PROJECT.resolve("docs"), ".md"));
        pages.add(PROJECT.resolve("README.md"));

        List<Arguments> blocks = new ArrayList<>();
        for (Path page : pages) {
            Matcher block = JAVA_BLOCK.matcher(withoutIndentation(page));
            while (block.find()) {
                blocks.add(arguments(PROJECT.relativize(page), block.group(1)));
            }
        }
        return blocks;
    }

    private static String withoutIndentation(Path file) throws IOException {
        return Files.readAllLines(file).stream().map(String::strip).collect(joining("\n", "\n", "\n"));
    }

    private static List<Path> filesUnder(Path directory, String extension) throws IOException {
        if (Files.notExists(directory)) {
            return List.of();
        }
        try (Stream<Path> files = Files.walk(directory)) {
            return files.filter(file -> file.toString().endsWith(extension))
                    .sorted()
                    .toList();
        }
    }
}
