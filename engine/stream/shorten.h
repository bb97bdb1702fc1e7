/* The source of words that are placed in a shortened code. */
#ifndef BCHMIN_STREAM_SHORTEN_H
#define BCHMIN_STREAM_SHORTEN_H

#include "relay.h"

/* The search goes on for so many different words, however slow it is, before shifts are used. */
enum { VARIED_WORDS = 32 };

/* Starts the relay, whose rows are candidates, and which must outlive the source. Here a class is
 * one word, r->wanted counts words, and `shifts` says how many shifts of a word to use: one, all
 * that fit, or as few as will do. */
bchmin_status shortener_open(const request *r, relay *search, translates shifts, source **s,
                             bchmin_error *error);

#endif
