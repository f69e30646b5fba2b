/* Lamport's mutual exclusion for three nodes.   spin -DMAXCLOCK=7 -a lamport.pml   (MAXCLOCK <= 13)
   One process, one control point, one d_step per action. A channel never holds more than three messages
   (asserted), so it is one short, four bits a message, head lowest. The bound on clocks is a guard. */
#ifndef MAXCLOCK
#define MAXCLOCK 4
#endif
#define ACK 1
#define RELEASE 2
#define REQUEST(c) (2 + (c))
#define B(i) (1 << (i))
short link[6];                /* ordered pairs of different nodes */
byte clock[3] = 1, asked[9], acked[3], critical;

#define LINK(p, q) link[2*p + q - (q > p)]
#define ASKED(p, q) asked[3*p + q]
#define HEAD(p, q) (LINK(p, q) & 15)
#define POP(p, q) LINK(p, q) = LINK(p, q) >> 4
#define PUSH(p, q, m) assert(LINK(p, q) < 256); \
  LINK(p, q) = LINK(p, q) | ((m) << (LINK(p, q) == 0 -> 0 : (LINK(p, q) < 16 -> 4 : 8)))
#define BEATS(p, q) (ASKED(p, q) == 0 || ASKED(p, p) < ASKED(p, q) + (p < q))

#define DELIVER(q, p) \
  :: d_step { HEAD(q, p) == ACK -> acked[p] = acked[p] | B(q); POP(q, p) } \
  :: d_step { HEAD(q, p) == RELEASE -> ASKED(p, q) = 0; POP(q, p) } \
  :: d_step { HEAD(q, p) > RELEASE && HEAD(q, p) < REQUEST(MAXCLOCK) && clock[p] < MAXCLOCK -> \
       ASKED(p, q) = HEAD(q, p) - 2; clock[p] = (ASKED(p, q) > clock[p] -> ASKED(p, q) : clock[p]) + 1; \
       POP(q, p); PUSH(p, q, ACK) }
/* Only entering can break the invariant, so it is asserted there. */
#define NODE(p, q, r) DELIVER(q, p) DELIVER(r, p) \
  :: d_step { ASKED(p, p) == 0 -> ASKED(p, p) = clock[p]; acked[p] = B(p); \
       PUSH(p, q, REQUEST(clock[p])); PUSH(p, r, REQUEST(clock[p])) } \
  :: d_step { acked[p] == 7 && BEATS(p, q) && BEATS(p, r) -> critical = critical | B(p); assert(critical == B(p)) } \
  :: d_step { critical & B(p) -> critical = critical & ~B(p); ASKED(p, p) = 0; acked[p] = 0; \
       PUSH(p, q, RELEASE); PUSH(p, r, RELEASE) }

active proctype system() {
end:
  do
  NODE(0, 1, 2)
  NODE(1, 0, 2)
  NODE(2, 0, 1)
  od
}
