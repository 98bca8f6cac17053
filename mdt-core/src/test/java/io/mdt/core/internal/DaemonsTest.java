package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class DaemonsTest {
    private static final ThreadLocal<String> INHERITED = new InheritableThreadLocal<>();

    @Test
    void aThreadIsANamedDaemonThatInheritsNoThreadLocal() throws Exception {
        FutureTask<String> read = new FutureTask<>(INHERITED::get);
        INHERITED.set("the creator's");
        Thread thread = Daemons.named("mine").newThread(read);
        INHERITED.remove();

        thread.start();

        assertThat(read.get()).isNull();
        assertThat(thread.getName()).isEqualTo("mine");
        assertThat(thread.isDaemon()).isTrue();
    }

    @Test
    void aThreadThatTheJvmSharesHasNoContextClassLoader() throws Exception {
        FutureTask<ClassLoader> read =
                new FutureTask<>(() -> Thread.currentThread().getContextClassLoader());

        Daemons.start("shared", read);

        assertThat(read.get()).isNull();
    }
}
