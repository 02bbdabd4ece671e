package dev.rondo.kernels;

/**
 * The thresholds that steer only speed. No bound depends on one. Work is counted in terms, of which one is a weight times a
 * value in a plain sweep, and never in time, so that a solve repeats to the last bit.
 */
public final class Tuning {

    // Threads and vectors

    /** Below this many transitions most solves are over before threads or the JIT's vector code would help. */
    public static final long SMALL_MODEL = 1 << 20;

    /** Below this many transitions, threads and vector code do not help however long the solve. */
    public static final long TINY_MODEL = 1 << 13;

    /** About what waking the threads and compiling their code costs, in terms of a cold scalar sweep. */
    public static final long LONG_SOLVE = 20_000_000;

    /** After this many terms in all, the short solves of one prepared solver have repaid compiling the vector loops of tiles. */
    public static final long MANY_SOLVES = 10 * LONG_SOLVE;

    /** With less of a sweep than this for each, more threads lose more in the hand-over than they gain. */
    public static final int SWEEP_WORK_PER_THREAD = 5000;

    /** What a row costs besides its terms, in terms. */
    public static final int ROW_COST = 3;

    /** A layer is cut into this many slices, which lets a hundred threads finish at nearly the same time. */
    public static final int WANTED_SLICES = 256;

    /** A slice with less work than this costs more to claim than to sweep. */
    public static final int LEAST_SLICE = 1 << 13;

    /** A slice with more work than this leaves the cache before its maxima are taken. */
    public static final int LARGEST_SLICE = 1 << 16;

    /** Rows of no more entries than this arrive in a few cache lines, so that nothing is gained by reading ahead. */
    public static final int MOST_CACHED_ENTRIES = 1 << 10;

    /** With fewer entries of a vector than this for each, more threads lose more in the hand-over than they gain. */
    public static final int ENTRIES_PER_THREAD = 1 << 12;

    /** A shorter piece of a vector costs more to claim than to pass over. */
    public static final int SHORTEST_SPAN = 1 << 11;

    /** Fewer entries than this are surveyed faster without vectors. */
    public static final int SHORTEST_SURVEY = 48;

    /** More pieces of a vector than this balance the threads no better. */
    public static final int MOST_SPANS = 1 << 8;

    /** A helper stops stealing after this many empty ranges in a row. Only the caller must look at them all. */
    public static final int MOST_EMPTY_STEALS = 3;

    /** A helper waits this long for the next job, since a phase can be shorter than a wake-up. */
    public static final long LINGER_NANOS = 300_000;

    /** A waiting thread then gives up its core, in case another needs it. */
    public static final int SPINS_BEFORE_YIELD = 1 << 12;

    /** A thread builds at least this many states at a time, or its blocks would share too little. */
    public static final int FEWEST_BUILT_TOGETHER = 512;

    /** A layer is built in this many pieces, to balance the threads. */
    public static final int WANTED_BUILD_PIECES = 128;

    // Layouts

    /** What laying out costs for each entry, in terms. */
    public static final double LAYOUT_COST_PER_ENTRY = 3;

    /** What compiling the code of the layouts and the vector loops costs, in terms. */
    public static final double LAYOUT_COMPILING = 7e8;

    /** What a row's waking time costs to set up, in terms; most of that is fresh memory. */
    public static final double SKIP_COST_PER_ROW = 12;

    /** A layer with less work than this spends more on its clock and its waking times than they save. */
    public static final int LEAST_SKIPPED_WORK = 2000;

    /** What it costs to copy an entry of the policy's rows for the first time. */
    public static final double SKIP_COST_PER_ENTRY = 16;

    /** Rates of convergence change, so the work to come is taken as at most this many times that so far. */
    public static final double FORESIGHT = 2;

    /** The share of a sweep that merging equal rows is expected to save. */
    public static final double SAVED_BY_MERGING = 0.8;

    /** The same for stencils. */
    public static final double SAVED_BY_STENCILS = 0.5;

    /** The same for a plain copy of borrowed rows. */
    public static final double SAVED_BY_COPYING = 0.2;

    /** Rows that shrink below this share of their size have stencils. */
    public static final double SHRUNK_BY_STENCILS = 0.7;

    /** So many blocks are compacted to judge how far all would shrink. */
    public static final int SAMPLED_BLOCKS = 5;

    /** Picking a merged row costs about as much as this many terms, so narrower rows gain nothing. */
    public static final int NARROWEST_MERGED = 4;

    /** A sample of this many entries is brief beside a sweep of any layer that is worth merging. */
    public static final int MERGE_SAMPLE_ENTRIES = 1 << 14;

    /** Fewer states than this would not show the rows that neighbours have in common. */
    public static final int MERGE_SAMPLE_STATES = 24;

    /** Where more of the sample is distinct, a search of all rows would be wasted. */
    public static final double MOST_DISTINCT_IN_SAMPLE = 0.7;

    /** Where more of all entries is distinct, the sample has misled, and merging would not pay for its picks. */
    public static final double MOST_DISTINCT = 0.5;

    /** No larger chain is looked for, since its matrix is held dense. */
    public static final int MOST_CHAIN_LEVELS = 128;

    /** A stage that is found must divide the terms by this much, to pay for its own pass. */
    public static final int LEAST_GAIN_OF_A_STAGE = 3;

    /** Stencils may take this share of a block's plain bytes at once, since the first rows are all new. */
    public static final double STENCIL_HEAD_START = 0.03;

    /** Beyond this share of the plain bytes read so far, stencils save too little, and the search ends. */
    public static final double MOST_STENCIL_SHARE = 0.45;

    /** The window of a strided run, and the tables by shape, may have this many entries for each row; more would leave the cache. */
    public static final int RUN_ROOM_PER_ROW = 8;

    /** With fewer rows in each vector, lanes are slower than a plain loop. */
    public static final int LEAST_ROWS_PER_VECTOR = 2;

    /** A shape with no more rows than this, as at the edge of a grid, is summed row by row. */
    public static final int MOST_ROWS_SUMMED_ALONE = 2;

    /** What a slot of a tile costs besides its terms, in the terms of a plain sweep. */
    public static final int SLOT_COST = 10;

    /** What one of its terms costs: more than with vectors, and less than without. */
    public static final int TILE_TERM_COST = 4;

    /** What it costs to read a vector of weights that no other slot shares. */
    public static final int TILE_WEIGHTS_COST = 10;

    /** What it costs to gather a term's values. */
    public static final int TILE_GATHER_COST = 8;

    /** States whose targets lie further apart than this are not alike. They would choose differently, so that no slot could sleep. */
    public static final int WIDEST_GATHER = 256;

    /** Where more of a slice of tiles reads changed values, sweeping all of it is faster than picking. */
    public static final double DENSE_SHARE_OF_TILES = 0.25;

    /** Strided runs take an entry this many times as fast as a plain sweep, and tiles must beat that. */
    public static final int GAIN_OF_STRIDED_RUNS = 4;

    /** After so many tiles it shows whether their weights repeat. */
    public static final int UNCHARGED_TILES = 4;

    /** Where a sweep leaves more than this share of what it evaluated awake, it was not worth setting waking times. */
    public static final double MOST_LEFT_AWAKE = 0.85;

    /** Waking times that did not pay are tried again after twice as many sweeps each time, and at most this many. */
    public static final int LONGEST_WATCH = 16;

    /** Where a row's width surprises the processor once in fewer entries than this, its entries are faster in the order of their targets. */
    public static final int ENTRIES_PER_SURPRISE = 12;

    /** Sorting entries costs what it saves in about this many sweeps, so that many come first. */
    public static final int SWEEPS_BEFORE_SORTING = 12;

    /** A policy's sorted entries serve until more than this share of its states has chosen otherwise. */
    public static final double MOST_PATCHED = 0.125;

    /** So many borrowed entries are fetched at a time; they stay in the cache until they are used. */
    public static final int FETCH_WINDOW = 1 << 14;

    /** Fetching a borrowed row by itself costs as much as this many further entries. */
    public static final int COST_OF_A_FETCH = 96;

    /** Larger stages are swept straight from their blocks, since an evaluator for each slice would be as large as they are. */
    public static final int MOST_RANGED_ROWS = 1 << 18;

    /** A row of up to this many targets is mostly in order, and sorted fastest by insertion. */
    public static final int LONGEST_FOR_INSERTION = 48;

    /** Beyond this period a phase's bookkeeping outweighs its states, and a divisor is used. */
    public static final int LONGEST_PERIOD = 1 << 16;

    // Batches

    /** More lanes than this share the set-up of their loops no better, and wait longer for the slowest. */
    public static final int MOST_LANES = 64;

    /** With fewer, that set-up costs more than the lanes save. */
    public static final int FEWEST_LANES = 16;

    /** The numbers in all lanes of a thread, which should stay in the last cache. A structure that leaves too few lanes gains more from its layouts. */
    public static final int MOST_IN_LANES = 1 << 21;

    /** Moving the open lanes together costs about as much as this many cycles. */
    public static final int COST_OF_CLOSING_UP = 2;

    /** Building a model and solving it by all means costs about as much as this many of its cycles in a lane. */
    public static final int MOST_CYCLES_IN_A_LANE = 256;

    /** A lane's rate of convergence is judged over this many cycles, from twice as many on. */
    public static final int CYCLES_TO_JUDGE_A_LANE = 8;

    // Policy sweeps

    /** The most policy sweeps between two looks at the change, each of which costs a pass. */
    public static final int LONGEST_BATCH = 32;

    /** Policy sweeps aim at this share of the change that would just end the solve, so that one more cycle does. */
    public static final double SWEEP_MARGIN = 0.3;

    /** A policy that has stopped changing gets this many more sweeps, since maximising would only repeat it. */
    public static final int SETTLED_SWEEPS = 1000;

    /** A shorter batch of sweeps says too little about their rate. */
    public static final int TELLING_BATCH = 4;

    /** Damping that ends any oscillation, and slows other convergence by a fifth. */
    public static final double DAMPING = 0.8;

    /** Under the average, a cycle that shrinks the change by less than this may oscillate, and damping starts. */
    public static final double SLOW_CONTRACTION = 0.9;

    /** Where the gap has not halved in this many cycles, the automatic method turns to policy iteration. */
    public static final int SLOW_CYCLES = 16;

    // Linear solves

    /** What a term of a linear solve costs, on one thread and out of order, in terms of a sweep. */
    public static final double SOLVE_COST_PER_TERM = 5;

    /** What a linear solve is taken to cost, in sweeps, before there has been one. */
    public static final double FIRST_SOLVE_COST = 100;

    /** A policy may soon change, and so sweeps must promise to cost this many solves. */
    public static final double SOLVE_MARGIN = 4;

    /** A policy that differs from the last in more than this share of the states must show for itself that sweeps are slow. */
    public static final double ANOTHER_CHAIN = 0.25;

    /** A solve that did not pay is tried again after plain sweeps of this many times its cost. */
    public static final double FAILED_SOLVE_PENALTY = 20;

    /** A linear solve aims this much closer than plain sweeps would, since its last digits come cheapest. */
    public static final double SOLVE_CLOSER = 0.1;

    /** Without a discount, a passing policy can have a well that takes ages to leave, and vast values that only an elimination takes back cheaply. So a Krylov method waits until fewer states than this share change their action. */
    public static final double SETTLED_FOR_KRYLOV = 1e-3;

    /** The vector operations of a Krylov product, in terms for each state. */
    public static final double KRYLOV_OVERHEAD = 8;

    /** The chain's own Krylov method runs on one thread, so it must beat the one on the sweeps by this factor. */
    public static final double SERIAL_KRYLOV_PENALTY = 4;

    /** A Krylov solve on the sweeps that has not ended after this many products leaves the rest to the next policy. */
    public static final int MOST_PRODUCTS_BY_SWEEPS = 4000;

    /** A preconditioned one has failed after this many, and makes room for an elimination. */
    public static final int MOST_PRECONDITIONED_PRODUCTS = 1000;

    /** The vector operations of a preconditioned product, in terms for each node. */
    public static final int PRECONDITIONED_OVERHEAD = 6;

    /** A Krylov solve's progress is uneven, so it is judged over this many products, or half of those made so far. */
    public static final int KRYLOV_GRACE = 40;

    /** The logarithm of the squared residual must fall by this much in that time, however slow the rival. */
    public static final double LEAST_KRYLOV_PROGRESS = -0.02;

    /** A Krylov solve costs about this many passes over its component. */
    public static final double KRYLOV_PASSES = 200;

    /** A Krylov solve that fails makes room for an elimination of this many times its cost. */
    public static final double FAILED_KRYLOV_PENALTY = 10;

    /** An order whose elimination costs at most this many passes over its component is not worth bettering. */
    public static final double GOOD_ORDER_PASSES = 20;

    /** Finding an order by minimum degree costs about this many passes over its component. */
    public static final double MINIMUM_DEGREE_PASSES = 40;

    /** A node with more links than this many times the root of the nodes is a hub, which would make finding an order quadratic. */
    public static final double HUB_LINKS = 10;

    /** So many pivots of a dense block are taken together. */
    public static final int DENSE_PIVOTS = 48;

    /** Their rows are read so many columns at a time, which together fit in the second-level cache. */
    public static final int DENSE_COLUMNS = 768;

    /** A thread takes so many rows of a dense block at a time. */
    public static final int DENSE_ROWS = 16;

    /** A term of a linear solve costs as much as this many multiplications in a dense block. */
    public static final double DENSE_GAIN = 12;

    /** What an entry of a dense block costs to set up and pass on, in such terms. */
    public static final double FRONT_COST_PER_ENTRY = 0.7;

    /** What a row of one costs besides. */
    public static final double FRONT_COST_PER_ROW = 8;

    /** A branch of the tree of dense blocks goes to one thread if it has at most this share of the work. */
    public static final double BRANCH_SHARE = 1.0 / 128;

    /** The solves with incomplete factors are cut into this many independent parts at most, since each cut weakens them. */
    public static final int MOST_TRIANGULAR_PARTS = 32;

    /** About this share of the nodes may lie between those parts, where one thread solves for them. */
    public static final double MOST_SEPARATING = 0.04;

    /** An incomplete elimination drops what is below this share of a row's mean weight, which fills more than it helps. */
    public static final double DROPPED_SHARE = 0.06;

    /** Once it has cost this many passes, it lets nothing more fill. */
    public static final int MOST_FILLING_PASSES = 12;

    /** This share of what it drops counts as leaving the component, and the rest as staying put, which keeps slow modes. */
    public static final double RELAXATION = 0.1;

    /** A move below this share of what leaves its node is rare, and so may part two wells. */
    public static final double RARE_MOVE = 1e-3;

    /** Howard's own step is the better one while each changes this many times fewer choices than the last. */
    public static final int HEADWAY = 4;

    /** An eliminated row names so many nodes at first, which is exact along a chain or a narrow strip. */
    public static final int FIRST_FRONT = 8;

    /** It names more in later passes, up to this many; the cost grows with the square. */
    public static final int WIDEST_FRONT = 128;

    /** What the evaluations between two frontal passes cost, in passes over the rows. */
    public static final int PASSES_BETWEEN_FRONTS = 15;

    /** Every other frontal pass takes prospects within a factor of 2^this as equal, which keeps its front narrow. */
    public static final int FRONT_BAND_BITS = 10;

    // Totals

    /** A cycle that leaks at least this much needs no look at the graph. */
    public static final double LEAST_UNIFORM_LEAK = 1e-3;

    /** Copying a round of components has a fixed cost, which this many states make negligible. */
    public static final int FEWEST_IN_ROUND = 1 << 12;

    /** Small components are handed to a thread together, with this much work, which pays for the hand-over. */
    public static final int BATCH_PIECE_WORK = 1 << 13;

    /** A component with fewer nodes than this is over too soon to share. */
    public static final int FEWEST_SHARED_NODES = 1 << 13;

    /** A piece of a shared component has this much work: enough to claim, and little enough for narrow fronts. */
    public static final int WAVEFRONT_PIECE_WORK = 1 << 11;

    /** A component keeps the search's order if no more of its probability runs against that, as in a protocol. */
    public static final double MOST_AGAINST_THE_SEARCH = 0.2;

    /** An order is kept as it is if this many sweeps can be under way in it at once. */
    public static final int FEWEST_OVERLAPS = 16;

    /** Of the sweeps over a large component, one in this many maximises and the others follow its policy. */
    public static final int SWEEPS_PER_POLICY = 4;

    /** A linear solve runs on one thread and serves one policy, so in a large component it waits until fewer nodes than this share change their choice. */
    public static final double SETTLED_POLICY = 1e-3;

    /** It waits for this many sweeps at most. */
    public static final int LONGEST_WAIT = 256;

    /** A warm start that has not settled in this many cycles is no better than a cold one. */
    public static final int WARM_CYCLES = 500;

    /** The search for a policy with a chance of 1 gives up after this many looks at a state, since sweeps are then as quick. */
    public static final int ZERO_ONE_LOOKS = 8;

    /** The quick proof that every policy ends gives up after this many looks at a state, since a list of predecessors then costs less. */
    public static final int SURE_ARRIVAL_LOOKS = 3;

    // A cluster

    /** About what one round of a cluster costs; a layer of less work is faster on the driver. */
    public static final long ROUND_COST = 20_000_000;

    /** What it costs to send one value, in terms. */
    public static final int COST_PER_VALUE_SENT = 40;

    /** A chunk is one core's work, so a layer gets this many if they can be large enough. */
    public static final int WANTED_CHUNKS = 4096;

    /** A chunk of this many states is large enough for that. */
    public static final int ENOUGH_IN_CHUNK = 256;

    /** No chunk has fewer states than this, since each is described to the driver. */
    public static final int FEWEST_IN_CHUNK = 64;

    /** A layer stays with the shares that read it if that repeats no more than this part of its chunks. */
    public static final double MOST_REPEATED = 0.25;

    /** Where the shares' pages add up to more than this many times all that is read, each gets the same message, which is sent once. */
    public static final double MOST_RESENT = 2;

    private Tuning() {}
}
