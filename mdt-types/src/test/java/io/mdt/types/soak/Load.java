package io.mdt.types.soak;

import java.util.random.RandomGenerator;

/** One object for one round. Most are a {@link Workload}; this is all that a {@link Round} needs of one. */
interface Load {
    /** Makes the update with this number. */
    void step(int number, RandomGenerator random);

    /** Merges or reads while others update. */
    void interfere(RandomGenerator random);

    /** Fails unless the object holds what it accepted, once the updates are over. */
    void audit();
}
