#include "codegen/values/string_pieces.h"

#include "codegen/debug/debug.h"
#include "codegen/emit.h"
#include "codegen/layout.h"
#include "codegen/runtime.h"

typedef struct {
    const Node *nodes[QZ_MOST_PIECES];
    uint32_t count;
} Pieces;

// The operand of a STR that can be put off, because its value never changes; otherwise NULL.
static const Node *unconverted(const Node *node) {
    if (!node_is_op(node, OP_STR)) return NULL;
    const Type *type = node->operands[0]->type;
    return type == &type_int || type == &type_float || type == &type_any ? node->operands[0] : NULL;
}

bool pieces_suit(const Node *node) {
    if (unconverted(node)) return node->operands[0]->type != &type_int;
    if (!node_is_op(node, OP_STRING_CONCAT)) return false;
    const Node *left = node->operands[0];
    const Node *right = node->operands[1];
    // One int at the end is often a single digit, which is appended in place.
    return node_is_op(left, OP_STRING_CONCAT) || node_is_op(right, OP_STRING_CONCAT) || unconverted(left) ||
           pieces_suit(right);
}

// From the last piece back, since a long row leans to the left. `spare` places must be left for what comes before.
static void gather(Pieces *pieces, const Node *node, uint32_t spare) {
    if (node_is_op(node, OP_STRING_CONCAT) && pieces->count + spare + 2 <= QZ_MOST_PIECES) {
        gather(pieces, node->operands[1], spare + 1);
        gather(pieces, node->operands[0], spare);
    } else {
        pieces->nodes[pieces->count++] = node;
    }
}

// The function has one row of slots, as long as its longest need.
static Value slots_for(Codegen *g, uint32_t count) {
    Frame *frame = g->frame;
    if (!frame->pieces) frame->pieces = ir_slot(g, g->view, "pieces");
    if (LLVMConstIntGetZExtValue(LLVMGetOperand(frame->pieces, 0)) < count)
        LLVMSetOperand(frame->pieces, 0, ir_i32(g, count));
    return frame->pieces;
}

static void store_piece(Codegen *g, const Node *node, Value value, Value slot) {
    const Node *number = unconverted(node);
    if (!number) {
        layout_store(g, &type_string, value, slot, NULL);
        return;
    }
    QzPieceKind kind = number->type == &type_int ? QZ_PIECE_INT : QZ_PIECE_ANY;
    ir_store(g, ir_i64(g, number->type == &type_float ? QZ_PIECE_FLOAT : kind), slot, NULL);
    ir_store(g, value, ir_offset(g, slot, offsetof(QzPiece, other.bits)), NULL);
}

Value pieces_emit(Codegen *g, const Node *node) {
    Pieces pieces = {0};
    gather(&pieces, node, 0);
    Value values[QZ_MOST_PIECES];
    for (uint32_t i = pieces.count; i-- > 0;) {
        const Node *number = unconverted(pieces.nodes[i]);
        values[i] = emit_node(g, number ? number : pieces.nodes[i]);
        if (!values[i]) return NULL;
    }
    debug_locate(g, node->span);
    Value slots = slots_for(g, pieces.count);
    for (uint32_t i = 0; i < pieces.count; i++)
        store_piece(g, pieces.nodes[i], values[i], ir_offset(g, slots, (pieces.count - 1 - i) * sizeof(QzPiece)));
    return runtime_call(g, "qz_string_build", g->view, VALUES(slots, ir_i32(g, pieces.count)));
}
