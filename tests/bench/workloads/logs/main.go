// Writes a day of a web server's log an hour at a time, parses each line, and reports the busiest routes with their
// latencies, the sessions of its clients, and the lines that it could not read.
package main

import (
	"errors"
	"fmt"
	"sort"
	"strconv"
	"strings"
)

type Method int

const (
	Get Method = iota
	Post
	Delete
)

type Request struct {
	client, path                 string
	method                       Method
	second, status, size, millis int
}
type Route struct {
	errors, size int
	latencies    []int
}
type Client struct{ lastSeen, sessions, writes int }
type Report struct {
	routes   map[string]*Route
	clients  map[string]*Client
	classes  [6]int
	rejected map[string]int
}

const linesPerHour = 25000

var sections = []string{"users", "orders", "products", "carts", "reviews", "search", "images", "invoices"}
var actions = []string{"", "/edit", "/history", "/share", "/export"}
var methods = []string{"GET", "GET", "GET", "GET", "GET", "POST", "POST", "DELETE"}
var statuses = []int{200, 200, 200, 200, 200, 201, 204, 301, 304, 404, 403, 500}
var seed = 7

func random(limit int) int {
	seed = (seed*1103515245 + 12345) & 0x7fffffff
	return (seed >> 8) % limit
}

func pick[T any](xs []T) T { return xs[random(len(xs))] }

func writeHour(hour int) string {
	var text strings.Builder
	text.Grow(linesPerHour * 80)
	for i := 0; i < linesPerHour; i++ {
		second := i * 3600 / linesPerHour
		fmt.Fprintf(&text, "10.0.%d.%d [%02d:%02d:%02d] ", random(40), random(250), hour, second/60, second%60)
		fault, method := random(200), "BREW"
		if fault != 0 {
			method = pick(methods)
		}
		fmt.Fprintf(&text, "%s /%s/%d%s", method, pick(sections), random(100000), pick(actions))
		if random(4) == 0 {
			fmt.Fprintf(&text, "?page=%d", random(20))
		}
		if fault != 1 {
			fmt.Fprintf(&text, " %d %d", pick(statuses), random(50000))
		}
		fmt.Fprintf(&text, " %dms\n", random(30)*random(30))
	}
	return text.String()
}

func parse(line string) (request Request, err error) {
	number := func(text string) int {
		n, failure := strconv.Atoi(text)
		if failure != nil {
			err = errors.New("bad number")
		}
		return n
	}
	parts := strings.Split(line, " ")
	if len(parts) != 7 {
		return request, errors.New("missing fields")
	}
	time := parts[1]
	if len(time) != 10 || time[0] != '[' {
		return request, errors.New("bad time")
	}
	request = Request{parts[0], parts[3], Get, number(time[1:3])*3600 + number(time[4:6])*60 + number(time[7:9]),
		number(parts[4]), number(parts[5]), number(strings.TrimSuffix(parts[6], "ms"))}
	switch parts[2] {
	case "GET":
	case "POST":
		request.method = Post
	case "DELETE":
		request.method = Delete
	default:
		err = errors.New("unknown method")
	}
	return
}

func isNumber(text string) bool {
	for _, c := range []byte(text) {
		if c < '0' || c > '9' {
			return false
		}
	}
	return text != ""
}

// "/users/17/edit?page=2" belongs to "/users/:id/edit".
func routeOf(path string) string {
	bare, _, _ := strings.Cut(path, "?")
	parts := strings.Split(bare, "/")
	for i, part := range parts {
		if isNumber(part) {
			parts[i] = ":id"
		}
	}
	return strings.Join(parts, "/")
}

func (report *Report) countRoute(request *Request) {
	name := routeOf(request.path)
	route := report.routes[name]
	if route == nil {
		route = &Route{}
		report.routes[name] = route
	}
	route.size += request.size
	route.latencies = append(route.latencies, request.millis)
	if request.status >= 400 {
		route.errors++
	}
}

func (report *Report) countClient(request *Request) {
	client := report.clients[request.client]
	if client == nil {
		report.clients[strings.Clone(request.client)] = &Client{request.second, 1, 0}
		return
	}
	if request.second-client.lastSeen > 1800 {
		client.sessions++
	}
	if request.method != Get {
		client.writes++
	}
	client.lastSeen = request.second
}

func (report *Report) read(text string) {
	for _, line := range strings.Split(strings.TrimSuffix(text, "\n"), "\n") {
		request, err := parse(line)
		if err != nil {
			report.rejected[err.Error()]++
			continue
		}
		report.classes[request.status/100]++
		report.countRoute(&request)
		report.countClient(&request)
	}
}

// The keys, from the highest score down.
func rank[V any](m map[string]V, score func(V) int) (keys []string) {
	for key := range m {
		keys = append(keys, key)
	}
	sort.Slice(keys, func(i, j int) bool {
		a, b := score(m[keys[i]]), score(m[keys[j]])
		return a > b || a == b && keys[i] < keys[j]
	})
	return
}

func main() {
	report := Report{routes: map[string]*Route{}, clients: map[string]*Client{}, rejected: map[string]int{}}
	for hour := 0; hour < 24; hour++ {
		report.read(writeHour(hour))
	}
	for _, name := range rank(report.routes, func(r *Route) int { return len(r.latencies) })[:10] {
		route := report.routes[name]
		times := route.latencies
		sort.Ints(times)
		fmt.Println(name, len(times), route.errors, route.size, times[len(times)*50/100], times[len(times)*99/100])
	}
	for _, address := range rank(report.clients, func(c *Client) int { return c.sessions })[:5] {
		fmt.Println(address, report.clients[address].sessions, report.clients[address].writes)
	}
	for class := 2; class < 6; class++ {
		fmt.Printf("%dxx %d\n", class, report.classes[class])
	}
	for _, why := range rank(report.rejected, func(int) int { return 0 }) {
		fmt.Printf("%s: %d\n", why, report.rejected[why])
	}
}
