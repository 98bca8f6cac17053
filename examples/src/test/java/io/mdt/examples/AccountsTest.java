package io.mdt.examples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class AccountsTest {
    @Test
    void aBalanceFollowsItsDepositsAndAllAreMerged() throws Exception {
        assertThat(Console.linesPrintedBy(Accounts::main)).containsExactly("200", "3");
    }
}
