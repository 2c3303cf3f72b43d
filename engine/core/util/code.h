/* How a call into the core ended. */
#ifndef MPS_CODE_H
#define MPS_CODE_H

typedef enum {
  MPS_DONE,
  MPS_CUT,     /* a decode stopped early: its energy must exceed the limit */
  MPS_STOPPED, /* out of time, or cancelled */
  MPS_NOMEM,
  MPS_RAISED /* a callback failed; whoever supplied it holds the error */
} mps_code;

#endif
