package io.mdt.ratis;

import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.apache.ratis.server.protocol.TermIndex;

/**
 * The stored form of a snapshot, format version 1. After the four bytes {@code MDTS} come, in big-endian order: the
 * version (4 bytes), the term and the index of the last entry that it holds (8 each), the length of the state (8), the
 * state's CRC-32C (4), and the state as the service wrote it.
 */
final class SnapshotFile {
    private static final int MAGIC = 0x4D445453;
    private static final int VERSION = 1;
    private static final int HEADER_BYTES = 36;

    private SnapshotFile() {}

    /**
     * Writes the service's state as a snapshot. The file appears whole or not at all, even if the machine loses power.
     */
    static void write(Path file, TermIndex position, ReplicatedService<?> service) throws IOException {
        // All snapshots use the same temporary name, so crashes leave no more than one such file behind.
        Path temporary = file.resolveSibling("snapshot.tmp");
        try {
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(temporary))) {
                out.write(new byte[HEADER_BYTES]);
                service.writeSnapshot(out);
            }
            try (FileChannel channel = FileChannel.open(temporary, StandardOpenOption.WRITE)) {
                for (ByteBuffer header = headerOf(temporary, position); header.hasRemaining(); ) {
                    channel.write(header);
                }
                channel.force(true);
            }
            Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
            syncFolderOf(file);
        } finally {
            Files.deleteIfExists(temporary);
        }
    }

    /**
     * Loads a snapshot into the service. The whole file is checked first, so the service never sees one that is
     * damaged.
     */
    static void read(Path file, TermIndex position, ReplicatedService<?> service) throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            ByteBuffer stored = ByteBuffer.wrap(in.readNBytes(HEADER_BYTES));
            if (stored.limit() < HEADER_BYTES) {
                throw refusal(file, "is cut short within its header");
            }
            if (stored.getInt(0) != MAGIC) {
                throw refusal(file, "is damaged, or was not written by mdt-ratis");
            }
            if (stored.getInt(4) != VERSION) {
                throw refusal(
                        file, "has format version " + stored.getInt(4) + ", and this release knows only " + VERSION);
            }
            if (stored.getLong(24) > Files.size(file) - HEADER_BYTES) {
                throw refusal(
                        file, "is cut short: its header says that the state has " + stored.getLong(24) + " bytes");
            }
            if (!stored.equals(headerOf(file, position))) {
                throw refusal(file, "is damaged: its header does not match its name, length and checksum");
            }
            service.readSnapshot(in);
        }
    }

    /** Returns the header that goes with the state in the file. */
    private static ByteBuffer headerOf(Path file, TermIndex position) throws IOException {
        CRC32C checksum = new CRC32C();
        try (InputStream in = Files.newInputStream(file)) {
            in.skipNBytes(HEADER_BYTES);
            long length = new CheckedInputStream(in, checksum).transferTo(OutputStream.nullOutputStream());
            return ByteBuffer.allocate(HEADER_BYTES)
                    .putInt(MAGIC)
                    .putInt(VERSION)
                    .putLong(position.getTerm())
                    .putLong(position.getIndex())
                    .putLong(length)
                    .putInt((int) checksum.getValue())
                    .flip();
        }
    }

    /**
     * Makes durable a snapshot that Ratis has received, which it has moved into place with its folder but not synced.
     */
    static void sync(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.force(true);
        }
        syncFolderOf(file);
        syncFolderOf(requireNonNull(file.getParent()));
    }

    /** Syncs the folder that holds the file, except on Windows, which cannot open a folder. */
    private static void syncFolderOf(Path file) throws IOException {
        if (File.separatorChar == '/') {
            try (FileChannel folder = FileChannel.open(requireNonNull(file.getParent()))) {
                folder.force(true);
            }
        }
    }

    private static IOException refusal(Path file, String fault) {
        return new IOException("the snapshot " + file + " " + fault);
    }
}
