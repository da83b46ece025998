// A calculator built from parser combinators: small functions that are put together as a grammar is.
// A parser takes an array of tokens and gives a map with "ok", and then also "value" and "left".

let found = fn(value, left) {
    {"ok": true, "value": value, "left": left}
};
let failed = {"ok": false};

// Qalo cannot ask a value for its kind, so each token says what it is.
let number = fn(n) {
    {"kind": "number", "value": n}
};
let symbol = fn(text) {
    {"kind": text, "value": text}
};

let token = fn(kind) {
    fn(tokens) {
        if len(tokens) > 0 && tokens[0]["kind"] == kind {
            found(tokens[0]["value"], rest(tokens))
        } else {
            failed
        }
    }
};

let either = fn(first, second) {
    fn(tokens) {
        let result = first(tokens);
        if result["ok"] {
            result
        } else {
            second(tokens)
        }
    }
};

// Runs `parser`, and then the parser that `next` makes from its value.
let then = fn(parser, next) {
    fn(tokens) {
        let result = parser(tokens);
        if result["ok"] {
            next(result["value"])(result["left"])
        } else {
            failed
        }
    }
};

let give = fn(value) {
    fn(tokens) {
        found(value, tokens)
    }
};

let meanings = {
    "+": fn(a, b) {
        a + b
    },
    "-": fn(a, b) {
        a - b
    },
    "*": fn(a, b) {
        a * b
    },
    "/": fn(a, b) {
        a / b
    },
};

// chain = operand (operator operand)*
let chain = fn(operand, operator) {
    let more = fn(total) {
        let step = then(operator, fn(sign) {
            then(operand, fn(right) {
                more(meanings[sign](total, right))
            })
        });
        either(step, give(total))
    };
    then(operand, more)
};

let group = then(token("("), fn(open) {
    then(sum, fn(value) {
        then(token(")"), fn(close) {
            give(value)
        })
    })
});
let product = chain(either(token("number"), group), either(token("*"), token("/")));
let sum = chain(product, either(token("+"), token("-")));

let show = fn(text, tokens) {
    let result = sum(tokens);
    if result["ok"] && len(result["left"]) == 0 {
        puts(text, " = ", result["value"])
    } else {
        puts(text, " is malformed")
    }
};

show("2 + 3 * 4", [number(2), symbol("+"), number(3), symbol("*"), number(4)]);
show("(2 + 3) * 4", [symbol("("), number(2), symbol("+"), number(3), symbol(")"), symbol("*"), number(4)]);
show("100 / 5 / 2", [number(100), symbol("/"), number(5), symbol("/"), number(2)]);
show("7 * + 1", [number(7), symbol("*"), symbol("+"), number(1)]);
