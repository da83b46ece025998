// A persistent search tree: each insertion copies a path, and the last few versions stay alive. Nodes count their owners.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct Tree {
    int64_t owners, key;
    struct Tree *left, *right;
} Tree;

static Tree *share(Tree *tree) {
    if (tree) tree->owners++;
    return tree;
}

static void release(Tree *tree) {
    if (!tree || --tree->owners) return;
    release(tree->left);
    release(tree->right);
    free(tree);
}

static Tree *make(int64_t key, Tree *left, Tree *right) {
    Tree *tree = malloc(sizeof *tree);
    *tree = (Tree){1, key, left, right};
    return tree;
}

static Tree *with(Tree *node, int64_t key) {
    if (!node) return make(key, NULL, NULL);
    if (key < node->key) return make(node->key, with(node->left, key), share(node->right));
    if (key > node->key) return make(node->key, share(node->left), with(node->right, key));
    return share(node);
}

static int64_t height(const Tree *node) {
    if (!node) return 0;
    int64_t left = height(node->left), right = height(node->right);
    return 1 + (right > left ? right : left);
}

int main(void) {
    int64_t state = 1, total = 0;
    for (int round = 0; round < 60; round++) {
        Tree *versions[16] = {0}, *tree = NULL;
        for (int i = 0; i < 25000; i++) {
            state = state * 48271 % 2147483647;
            tree = with(tree, state % 1000000);
            release(versions[i % 16]);
            versions[i % 16] = tree;
        }
        total += height(versions[round % 16]);
        for (int i = 0; i < 16; i++) release(versions[i]);
    }
    printf("%" PRId64 "\n", total);
}
