package io.mdt.examples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class JdkInterfacesTest {
    @Test
    void thePoolRunsEveryTask() throws Exception {
        assertThat(Console.linesPrintedBy(JdkInterfaces::main))
                .containsExactly("1000 squares end in [0, 1, 4, 5, 6, 9]");
    }
}
