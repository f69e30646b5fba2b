/* Single-decree Paxos for three acceptors and two values.   spin -DBALLOTS=4 -a paxos.pml   (2 <= BALLOTS <= 4)
   One process, one control point, one d_step per action. Sets of messages are tables, since an acceptor
   promises a ballot once and a ballot has one proposal. Ballots and values count from 1; 0 is none. */
#ifndef BALLOTS
#define BALLOTS 2
#endif
#define B(i) (1 << (i))
#define PROPOSAL(b, v) (4*b + v)
byte promised[3], voted[3];   /* a ballot; a proposal */
byte promise[3*BALLOTS];      /* 0, or 1 + the acceptor's latest vote */
byte proposed[BALLOTS];       /* a value */
byte votes[BALLOTS];          /* a mask of acceptors */
byte prepares;                /* a mask of ballots */

#define P(a, b) promise[3*(b-1) + a]
#define LATEST(x, y, b) ((P(x, b) > P(y, b) -> P(x, b) : P(y, b)) - 1)
/* A larger quorum allows no value that some pair within it does not. */
#define SAFE(x, y, b, v) (P(x, b) && P(y, b) && (LATEST(x, y, b) == 0 || (LATEST(x, y, b) & 3) == v))
/* The value chosen in a ballot, or 0: the values 1 and 2 together make 3. */
#define CHOSEN(b) ((votes[b-1] & (votes[b-1] - 1)) -> proposed[b-1] : 0)
#if BALLOTS == 2
#define ALLCHOSEN (CHOSEN(1) | CHOSEN(2))
#elif BALLOTS == 3
#define ALLCHOSEN (CHOSEN(1) | CHOSEN(2) | CHOSEN(3))
#else
#define ALLCHOSEN (CHOSEN(1) | CHOSEN(2) | CHOSEN(3) | CHOSEN(4))
#endif

#define PROPOSE(b, v) \
  :: d_step { proposed[b-1] == 0 && (SAFE(0, 1, b, v) || SAFE(0, 2, b, v) || SAFE(1, 2, b, v)) -> proposed[b-1] = v }
/* Only a vote can break agreement, so it is asserted there. */
#define ACCEPTOR(a, b) \
  :: d_step { (prepares & B(b)) && b > promised[a] -> promised[a] = b; P(a, b) = 1 + voted[a] } \
  :: d_step { proposed[b-1] && b >= promised[a] -> promised[a] = b; voted[a] = PROPOSAL(b, proposed[b-1]); \
       votes[b-1] = votes[b-1] | B(a); assert(ALLCHOSEN != 3) }
/* Steps that would change nothing are left out where a guard can tell. */
#define BALLOT(b) \
  :: d_step { (prepares & B(b)) == 0 -> prepares = prepares | B(b) } \
  PROPOSE(b, 1) PROPOSE(b, 2) ACCEPTOR(0, b) ACCEPTOR(1, b) ACCEPTOR(2, b)

active proctype system() {
end:
  do
  BALLOT(1)
  BALLOT(2)
#if BALLOTS > 2
  BALLOT(3)
#endif
#if BALLOTS > 3
  BALLOT(4)
#endif
  od
}
