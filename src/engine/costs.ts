// The thresholds by which the engine decides when to scan, when to build an index, and when to load an input into a table.
// A cost is in units of the meter's work: about one for each node, index entry or row that is visited.

// Reading the store

/** Reading and sorting this many nodes costs too little to be worth a second thought, or an index. */
export const FEW_NODES = 32;
/** A way to a pattern's matches that is this cheap is taken without a look at the others. */
export const CHEAP_ACCESS = 8;
/** Fetching an entry of the table costs as much as looking at this many fingerprints. */
export const FINGERPRINTS_A_FETCH = 16;
/** Trying a pattern at an entry costs as much as following this many edges. */
export const EDGES_A_CANDIDATE = 4;
/** Matching a list with sequence slots costs about as much as testing this many nodes for its constants. */
export const TESTS_A_MATCH = 16;
/** A subtree up to this size is walked, since asking the table would cost more. */
export const SMALL_SUBTREE = 64;
/** A scan that a limit stops is taken to end within this part of the table. */
export const EARLY_END = 1 / 16;

// Indexes

/** An index has an entry for each copy of a term. These are the most further copies that a range, and an order, are worth. */
export const COPIES_FOR_A_RANGE = 1024;
export const COPIES_FOR_AN_ORDER = 1 << 20;
/** A value with this many parents may be worth an index on the field that it is sought in. */
export const COMMON_VALUE = 128;
/** A function's own index is built once the nodes that were tested without it come to this part of all that it would hold. */
export const TESTED_BEFORE_A_LOOKUP = 1 / 64;
/** The most indexes that no live query is using. */
export const MAX_IDLE_INDEXES = 16;
/** Keeping an index current may cost this much, and as much as building it would, before it is dropped unread. */
export const INDEX_GRACE = 4096;

// Estimates

/**
 * An estimate builds no index. Where the one that it needs is missing, it guesses this few rows. The input is then
 * likely to be read, which builds the index, and the next estimate is exact.
 */
export const UNINDEXED_ROWS = 1;
/** What a view is taken to hold before it is computed: whole, for constants, and for one row of a join. These only rank it. */
export const WHOLE_VIEW = 1e7;
export const VIEW_BY_CONSTANTS = 64;
export const VIEW_BY_JOIN = 16;
/** What a subtree is taken to hold for `under`. This only ranks it among the other inputs of a join. */
export const ROWS_UNDER_A_NODE = 8;

// Looking up, or loading whole

/** A join starts from the input that gives its order, even if another has up to this many fewer rows. */
export const FEW_JOINED = 16;
/** What one lookup costs beyond its rows, and what it costs to load one row into a hash table. */
export const A_LOOKUP = 8;
export const A_LOADED_ROW = 3;
/** A lookup may cost this much, and as much again for each row that it gives, before the rest counts as wasted. */
export const FAIR_LOOKUP = 24;
/** The same two for a view's edges, which take longer to fetch one by one, since each becomes ids. */
export const AN_EDGE_LOOKUP = 48;
export const A_LOADED_EDGE = 4;
/** A search for a transitive closure starts by going through all facts and values. One new fact pays for this many. */
export const SEARCH_A_FACT = 64;
/** After this many requests that its constants would have covered, a source has the view computed for those. */
export const MAX_NARROWER_DEMANDS = 64;

// Live queries

/** Up to this many sets of parameters are asked one by one. More are found from the rows, by an index. */
export const FEW_SETS = 8;
/** The rows that are kept past a limit, so that not every delete needs a fetch. */
export const SPARE_ROWS = 4;
/** An inner query's answer with more dependent rows than this keeps them sorted, if they are compared with it. */
export const FEW_DEPENDENTS = 32;
/** A dataflow is built afresh when it holds this many times the demands on views that it started with. */
export const DEMAND_GROWTH = 2;
