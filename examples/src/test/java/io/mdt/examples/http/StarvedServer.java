package io.mdt.examples.http;

import io.mdt.core.Mergeable;
import io.mdt.runtime.keyed.KeyedExecutor;
import io.mdt.types.counter.PCounter;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A server for a JVM of its own, which prints its port. At the first byte of its input it uses up every file descriptor,
 * at the second it frees them, and at the end it stops.
 */
final class StarvedServer {
    private StarvedServer() {}

    public static void main(String[] args) throws Exception {
        Path folder = Path.of(args[0]);
        try (FileServer server = FileServer.start(folder)) {
            System.out.println(server.address().getPort());
            System.in.read();
            loadClassFiles();
            List<InputStream> hoard =
                    openUntilRefused(folder.resolve("hello.txt").toFile());
            System.out.println("starved");
            System.in.read();
            for (InputStream stream : hoard) {
                stream.close();
            }
            System.out.println("freed");
            System.in.read();
        }
    }

    private static List<InputStream> openUntilRefused(File file) {
        List<InputStream> opened = new ArrayList<>();
        try {
            while (true) {
                opened.add(new FileInputStream(file));
            }
        } catch (FileNotFoundException noDescriptorLeft) {
            return opened;
        }
    }

    /** A class in a directory, unlike one in a jar, takes a descriptor to load. */
    private static void loadClassFiles() throws IOException, ClassNotFoundException {
        for (Class<?> inModule : List.of(FileServer.class, KeyedExecutor.class, PCounter.class, Mergeable.class)) {
            Path root = Path.of(URI.create(
                    inModule.getProtectionDomain().getCodeSource().getLocation().toString()));
            try (Stream<Path> files = Files.walk(root)) {
                for (Path file : files.toList()) {
                    String name = root.relativize(file).toString().replace(File.separatorChar, '.');
                    if (name.matches("io\\.mdt\\.(core|types|runtime|examples\\.http)\\..*\\.class")) {
                        Class.forName(name.replaceFirst("\\.class$", ""), false, inModule.getClassLoader());
                    }
                }
            }
        }
    }
}
