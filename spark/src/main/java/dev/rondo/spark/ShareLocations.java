package dev.rondo.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.StorageLevels;
import org.apache.spark.storage.BlockManagerId;
import org.apache.spark.storage.RDDBlockId;

/** Which executor each share lives on. The shares stay evenly spread as executors come and go. */
final class ShareLocations {
    private final JavaSparkContext context;
    final Executors executors;

    /** The persisted data set under whose number the executors keep their blocks. It is never computed. */
    private final JavaRDD<Integer> blocks;

    private final List<BlockManagerId> locations = new ArrayList<>();
    private final List<RDDBlockId> marks = new ArrayList<>();

    /** Those that are alive, but take no task. */
    private final Set<BlockManagerId> shunned = new HashSet<>();

    private int fairLoad;
    private int lastBlock;

    /** Waits for executors, and gives each its shares; 0 shares means one for each task that can run. */
    ShareLocations(JavaSparkContext context, int shares) throws InterruptedException {
        this.context = context;
        executors = new Executors(context);
        List<BlockManagerId> first = executors.awaitFirst(shares);
        blocks = context.parallelize(List.of(0), 1).setName("Rondo's shares").persist(StorageLevels.MEMORY_AND_DISK);
        int count = shares > 0 ? shares : Math.max(first.size(), executors.slots());
        for (int share = 0; share < count; share++) {
            locations.add(first.get(share % first.size()));
            marks.add(newBlock());
        }
        fairLoad = (count - 1) / first.size() + 1;
    }

    int count() {
        return locations.size();
    }

    BlockManagerId of(int share) {
        return locations.get(share);
    }

    RDDBlockId mark(int share) {
        return marks.get(share);
    }

    /** Returns the name of a block that {@link #release} will remove. */
    RDDBlockId newBlock() {
        return new RDDBlockId(blocks.id(), ++lastBlock);
    }

    void remove(RDDBlockId block) {
        context.env().blockManager().master().removeBlock(block);
    }

    int executorsInUse() {
        return Set.copyOf(locations).size();
    }

    /** Gives up on the executors of some shares, unless no other is left. */
    void shun(int[] shares) {
        Arrays.stream(shares).mapToObj(this::of).forEach(shunned::add);
    }

    private List<BlockManagerId> usable(List<BlockManagerId> alive) {
        return shunned.containsAll(alive)
                ? alive
                : alive.stream().filter(executor -> !shunned.contains(executor)).toList();
    }

    /**
     * Moves the shares of lost executors, after a wait for room, and then others until the loads differ by one at most.
     * Returns whether any executor was lost.
     */
    boolean rebalance() throws InterruptedException {
        List<BlockManagerId> alive = executors.alive();
        boolean lost = !alive.containsAll(locations);
        List<BlockManagerId> usable =
                usable(lost ? executors.await(count(), now -> now.size() * fairLoad >= count()) : alive);
        Map<BlockManagerId, Integer> loads = new LinkedHashMap<>();
        usable.forEach(executor -> loads.put(executor, 0));
        locations.forEach(location -> loads.computeIfPresent(location, (same, load) -> load + 1));
        int most = (count() - 1) / usable.size() + 1;
        for (int share = 0; share < count(); share++) {
            Map.Entry<BlockManagerId, Integer> lightest =
                    Collections.min(loads.entrySet(), Map.Entry.comparingByValue());
            int load = loads.getOrDefault(of(share), Integer.MAX_VALUE);
            if (load > most || (load == most && lightest.getValue() < most - 1)) {
                loads.computeIfPresent(of(share), (same, before) -> before - 1);
                lightest.setValue(lightest.getValue() + 1);
                remove(marks.set(share, newBlock()));
                locations.set(share, lightest.getKey());
            }
        }
        fairLoad = most;
        return lost;
    }

    /** Has every executor drop its shares. */
    void release() {
        blocks.unpersist(false);
    }
}
