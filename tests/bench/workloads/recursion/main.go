// Nothing but calls: Fibonacci, Takeuchi's function and Ackermann's.
package main

import "fmt"

func fibonacci(n int) int {
	if n < 2 {
		return n
	}
	return fibonacci(n-1) + fibonacci(n-2)
}

func takeuchi(x, y, z int) int {
	if y >= x {
		return z
	}
	return takeuchi(takeuchi(x-1, y, z), takeuchi(y-1, z, x), takeuchi(z-1, x, y))
}

func ackermann(m, n int) int {
	if m == 0 {
		return n + 1
	}
	if n == 0 {
		return ackermann(m-1, 1)
	}
	return ackermann(m-1, ackermann(m, n-1))
}

func main() {
	fmt.Println(fibonacci(40), takeuchi(34, 22, 11), ackermann(3, 10))
}
