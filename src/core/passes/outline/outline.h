// The steps of outlining one giant function. Each piece becomes a function, called from where it stood.
#pragma once

#include "core/walk.h"

// In nodes. No function that a person writes is a giant, and no loop below that size is cut.
enum { GIANT_SIZE = 4000, PIECE_SIZE = 600 };

typedef struct {
    Function *function;
    bool has_loop, has_pieces;
    bool is_in_loop;    // It may run more than once for a call of the giant.
    Nodes declarations; // Of the variables that move into it without their LETs.
} Piece;

typedef struct {
    Program *program;
    Function *giant;
    Piece whole;         // What is left of the giant.
    VEC(Piece *) pieces; // In the order of their functions' ids, which follow one another.
} Outline;

// A wide literal or switch as steps that can be cut apart; any other node as it is.
Node *outline_make_narrow(Outline *outline, Node *node);

// Makes each piece hand back to its caller the exits, returns, tail calls and failures that leave it.
void outline_route_jumps(Outline *outline);

// Moves the variables that several pieces use into one struct, which every piece takes.
void outline_share_variables(Outline *outline);

// The piece that a node calls, or NULL.
Piece *outline_piece_called(const Outline *outline, const Node *node);
