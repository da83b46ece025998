// Conway's Game of Life on a board whose edges wrap around: a glider crosses it.
let width = 12;
let height = 6;

// The array [f(0), f(1), ..., f(n - 1)].
let tabulate = fn(n, f) {
    let fill = fn(items) {
        if len(items) == n {
            items
        } else {
            fill(append(items, f(len(items))))
        }
    };
    fill([])
};

let board_of = fn(cell) {
    tabulate(height, fn(y) {
        tabulate(width, fn(x) {
            cell(x, y)
        })
    })
};

let step = fn(board) {
    let at = fn(x, y) {
        board[(y + height) % height][(x + width) % width]
    };
    let column = fn(x, y) {
        at(x, y - 1) + at(x, y) + at(x, y + 1)
    };
    board_of(fn(x, y) {
        let neighbours = column(x - 1, y) + column(x, y) + column(x + 1, y) - at(x, y);
        if neighbours == 3 || neighbours == 2 && at(x, y) == 1 {
            1
        } else {
            0
        }
    })
};

let draw = fn(row, line) {
    if len(row) == 0 {
        line
    } else {
        draw(rest(row), line + [".", "#"][row[0]])
    }
};

let run = fn(board, generation) {
    if generation % 8 == 0 {
        puts("Generation ", generation);
        tabulate(height, fn(y) {
            puts(draw(board[y], ""))
        });
    }
    if generation < 16 {
        run(step(board), generation + 1)
    }
};

run(board_of(fn(x, y) {
    if x < 3 && y < 3 {
        [[0, 1, 0], [0, 0, 1], [1, 1, 1]][y][x]
    } else {
        0
    }
}), 0);
