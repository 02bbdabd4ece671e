/*
 * The peer of `bench/run c`: the cycle sweep over plain compressed rows, with OpenMP. It checks nothing and ignores rounding.
 *
 *     cycle_sweep ROWS discounted BETA FOLLOWED SECONDS
 *     cycle_sweep ROWS average    1    FOLLOWED SECONDS
 *     cycle_sweep ROWS horizon    1    STEPS    SECONDS
 *
 * FOLLOWED is the number of policy sweeps after each maximising one. It prints the least time of a few solves and the first
 * state's value or gain. If a solve takes more than SECONDS, it prints nothing.
 *
 * ROWS has the number of phases, and for each five arrays, each after its length: every state's first choice, every choice's
 * first entry, the targets, the probabilities and the rewards. Lengths and indices have 32 bits, in the machine's byte order.
 */
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define GAP 1e-6
#define DAMPING 0.9
#define LEAST_SHARED_ENTRIES 4000
#define SOLVES 5

struct phase {
    int states, choices, entries;
    int *first_choice, *first_entry, *targets, *policy;
    double *probabilities, *rewards, *values;
};

static struct phase *ring;
static int period;

/* What the last phase reads: the first one's values of the cycle before. */
static double *carried;

static void fail(const char *what) {
    perror(what);
    exit(2);
}

static void *take(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory) fail("calloc");
    return memory;
}

static void *read_array(FILE *file, size_t size, int *length) {
    if (fread(length, sizeof *length, 1, file) != 1) fail("a length");
    void *array = take(*length, size);
    if (fread(array, size, *length, file) != (size_t) *length) fail("an array");
    return array;
}

static void read_ring(const char *name) {
    FILE *file = fopen(name, "rb");
    if (!file || fread(&period, sizeof period, 1, file) != 1) fail(name);
    ring = take(period, sizeof *ring);
    for (struct phase *p = ring; p < ring + period; p++) {
        p->first_choice = read_array(file, sizeof(int), &p->states);
        p->states--;
        p->first_entry = read_array(file, sizeof(int), &p->choices);
        p->targets = read_array(file, sizeof(int), &p->entries);
        p->probabilities = read_array(file, sizeof(double), &p->entries);
        p->rewards = read_array(file, sizeof(double), &p->choices);
        p->policy = take(p->states, sizeof(int));
        p->values = take(p->states, sizeof(double));
    }
    carried = take(ring->states, sizeof(double));
    fclose(file);
}

static inline double expect(const struct phase *p, int choice, const double *next) {
    double total = 0;
    for (int entry = p->first_entry[choice]; entry < p->first_entry[choice + 1]; entry++) {
        total += p->probabilities[entry] * next[p->targets[entry]];
    }
    return total;
}

static void maximise(const struct phase *p, double beta, const double *next) {
#pragma omp parallel for if (p->entries > LEAST_SHARED_ENTRIES)
    for (int state = 0; state < p->states; state++) {
        double greatest = -INFINITY;
        int winner = 0;
        for (int choice = p->first_choice[state]; choice < p->first_choice[state + 1]; choice++) {
            double worth = p->rewards[choice] + beta * expect(p, choice, next);
            winner = worth > greatest ? choice : winner;
            greatest = worth > greatest ? worth : greatest;
        }
        p->values[state] = greatest;
        p->policy[state] = winner;
    }
}

static void follow(const struct phase *p, double beta, const double *next) {
#pragma omp parallel for if ((double) p->entries * p->states / p->choices > LEAST_SHARED_ENTRIES)
    for (int state = 0; state < p->states; state++) {
        p->values[state] = p->rewards[p->policy[state]] + beta * expect(p, p->policy[state], next);
    }
}

static void cycle(void (*step)(const struct phase *, double, const double *), double beta) {
    double *spare = carried;
    carried = ring->values;
    ring->values = spare;
    for (int c = period - 1; c >= 0; c--) {
        step(ring + c, beta, c + 1 < period ? ring[c + 1].values : carried);
    }
}

/* Cycles until the bounds from the first phase's change meet. Returns NaN once the deadline has passed. */
static double solve(double beta, int followed, double deadline) {
    double lost = 1 - pow(beta, period);
    while (omp_get_wtime() < deadline) {
        cycle(maximise, beta);
        double least = INFINITY, most = -INFINITY;
        for (int state = 0; state < ring->states; state++) {
            double change = ring->values[state] - carried[state];
            least = change < least ? change : least;
            most = change > most ? change : most;
        }
        if (beta < 1 ? beta * (most - least) <= GAP * lost : most - least <= GAP * period) {
            return beta < 1 ? ring->values[0] + (1 - lost) / lost * (least + most) / 2 : (least + most) / 2 / period;
        }
        for (int state = ring->states - 1; beta == 1 && state >= 0; state--) {
            ring->values[state] = DAMPING * ring->values[state] + (1 - DAMPING) * carried[state] - ring->values[0];
        }
        for (int sweep = 0; sweep < followed; sweep++) cycle(follow, beta);
    }
    return NAN;
}

static double induct(int steps, double deadline) {
    for (int done = 0; done < steps; done += period) {
        if (omp_get_wtime() > deadline) return NAN;
        cycle(maximise, 1);
    }
    return ring->values[0];
}

int main(int count, char **words) {
    if (count != 6) {
        fputs("usage: cycle_sweep ROWS CRITERION BETA SWEEPS SECONDS\n", stderr);
        return 2;
    }
    read_ring(words[1]);
    double seconds = atof(words[5]), fastest = INFINITY, spent = 0, answer = NAN;
    for (int run = 0; run < SOLVES && spent < 1; run++) {
        double start = omp_get_wtime();
        memset(ring->values, 0, ring->states * sizeof(double));
        double found = strcmp(words[2], "horizon") == 0 ? induct(atoi(words[4]), start + seconds)
                                                        : solve(atof(words[3]), atoi(words[4]), start + seconds);
        double took = omp_get_wtime() - start;
        if (isnan(found)) break;
        answer = found;
        fastest = fmin(fastest, took);
        spent += took;
    }
    if (!isnan(answer)) printf("%.9g %.17g\n", fastest, answer);
    return 0;
}
