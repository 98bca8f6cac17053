package io.mdt.runtime.stage;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.AsynchronousServerSocketChannel;
import java.nio.channels.AsynchronousSocketChannel;
import java.nio.channels.CompletionHandler;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompletionTest extends PipelineFixture {
    private final BlockingQueue<Completion<?, String>> events = new LinkedBlockingQueue<>();

    @Test
    void aFileReadBecomesAnEvent(@TempDir Path folder) throws Exception {
        Path file = Files.writeString(folder.resolve("file"), "a few words");
        ByteBuffer buffer = ByteBuffer.allocate(3);
        try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(file)) {
            channel.read(buffer, 2, "read", Completion.into(collector()));

            assertThat(events.take()).isEqualTo(new Completion<>(3, "read", null));
        }
        assertThat(buffer.flip()).isEqualTo(US_ASCII.encode("few"));
    }

    @Test
    void onePipelineTakesEveryKindOfSocketOperation() throws Exception {
        Pipeline<Completion<?, String>> pipeline = collector();
        AsynchronousServerSocketChannel listener = listener();
        AsynchronousSocketChannel client = closeLater(AsynchronousSocketChannel.open());

        client.connect(listener.getLocalAddress(), "connect", Completion.into(pipeline));
        assertThat(events.take()).isEqualTo(new Completion<>(null, "connect", null));

        listener.accept("accept", Completion.into(pipeline));
        AsynchronousSocketChannel server =
                closeLater((AsynchronousSocketChannel) events.take().result());

        ByteBuffer received = ByteBuffer.allocate(1);
        server.read(received, "read", Completion.into(pipeline));
        client.write(US_ASCII.encode("x"), "write", Completion.into(pipeline));
        assertThat(List.<Object>of(events.take(), events.take()))
                .containsExactlyInAnyOrder(new Completion<>(1, "read", null), new Completion<>(1, "write", null));
        assertThat(received.flip()).isEqualTo(US_ASCII.encode("x"));
    }

    @Test
    void aFailedOperationBecomesAnEventToo() throws Exception {
        AsynchronousServerSocketChannel listener = listener();
        listener.accept("accept", Completion.into(collector()));
        listener.close();
        Completion<?, String> event = events.take();

        assertThat(event.failure()).isInstanceOf(AsynchronousCloseException.class);
        assertThat(event.attachment()).isEqualTo("accept");
        assertThat(event.result()).isNull();
    }

    @Test
    void aCompletionEntersEvenAFullQueue() throws Exception {
        completeFourWhileHeld(Stage.serial("s").capacity(1));

        assertThat(handled).containsExactly(0, 1, 2, 3);
    }

    @Test
    void aFullQueueThatShedsShedsCompletions() throws Exception {
        List<Object> shed = new ArrayList<>();
        completeFourWhileHeld(Stage.serial("s").capacity(1).shedding(shed::add));

        assertThat(handled).containsExactly(0, 1);
        assertThat(shed).containsExactly(new Completion<>(2, "", null), new Completion<>(3, "", null));
    }

    @Test
    void aCompletionAfterTheCloseGoesToTheFailureHandler() {
        Pipeline<Completion<?, String>> pipeline = collector();
        pipeline.close();
        Completion.<Integer, String>into(pipeline).completed(1, "late");
        Failure failure = takeOnlyFailure();

        assertThat(failure.events()).isEqualTo(List.of(new Completion<>(1, "late", null)));
        assertThat(failure.cause()).isInstanceOf(IllegalStateException.class);
    }

    private Pipeline<Completion<?, String>> collector() {
        return closeLater(this.<Completion<?, String>>on(executor(1)).end(Stage.serial("collect"), events::addAll));
    }

    private AsynchronousServerSocketChannel listener() throws IOException {
        InetSocketAddress loopback = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
        return closeLater(AsynchronousServerSocketChannel.open()).bind(loopback);
    }

    private void completeFourWhileHeld(Stage stage) throws InterruptedException {
        Pipeline<Completion<Integer, String>> pipeline = this.<Completion<Integer, String>>on(executor(1))
                .end(
                        stage,
                        batch -> holdThenRecord(
                                batch.stream().map(Completion::result).toList()));
        CompletionHandler<Integer, String> handler = Completion.into(pipeline);
        handler.completed(0, "");
        held.await();
        range(1, 4).forEach(result -> handler.completed(result, ""));
        release.countDown();
        pipeline.close();
    }
}
