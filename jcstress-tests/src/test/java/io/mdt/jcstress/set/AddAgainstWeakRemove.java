package io.mdt.jcstress.set;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.types.set.OrSet;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** The outcome is whether the remover saw the add, then whether the element is present after the race. */
@JCStressTest
@State
@Description("One thread adds an element and merges while another removes it and merges.")
@Outcome(id = "true, false", expect = ACCEPTABLE, desc = "The remove observed the add, and undid it.")
@Outcome(id = "false, true", expect = ACCEPTABLE, desc = "The add won over a remove that had not observed it.")
@Outcome(expect = FORBIDDEN, desc = "A remove undid an add that it had not observed, or spared one that it had.")
public class AddAgainstWeakRemove {
    private static final String ELEMENT = "element";

    private final OrSet<String> set = OrSet.create();

    @Actor
    public void adder() {
        set.weakAdd(ELEMENT);
        set.merge();
    }

    @Actor
    public void remover(ZZ_Result result) {
        result.r1 = set.weakContains(ELEMENT);
        set.weakRemove(ELEMENT);
        set.merge();
    }

    @Arbiter
    public void afterwards(ZZ_Result result) {
        result.r2 = set.snapshot().contains(ELEMENT);
    }
}
