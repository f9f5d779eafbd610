package dashboard

import (
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"testing"
)

// guardAt returns the guard of a listener that is never opened.
func guardAt(address, bound string) *guard {
	return newGuard(address, net.TCPAddrFromAddrPort(netip.MustParseAddrPort(bound)))
}

// ask sends a request to an API that says only that it was reached.
func ask(g *guard, method, host, path string, headers ...string) *httptest.ResponseRecorder {
	api := route(func(*http.Request) (any, error) { return "reached", nil })
	request := httptest.NewRequest(method, path, nil)
	request.Host = host
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	response := httptest.NewRecorder()
	site(api, g).ServeHTTP(response, request)
	return response
}

var (
	controls = []string{"/api/pause", "/api/step", "/api/rate", "/api/change", "/api/goal"}
	readings = []string{"/api/state", "/api/world", "/api/ages", "/api/concepts", "/api/laws", "/api/explain", "/api/plan"}
)

func expectRefusals(t *testing.T, g *guard, status int, host string, headers ...string) {
	t.Helper()
	for method, paths := range map[string][]string{http.MethodPost: controls, http.MethodGet: readings} {
		for _, path := range paths {
			if got := ask(g, method, host, path, headers...).Code; got != status {
				t.Errorf("%s %s%s with %q: status %d, want %d", method, host, path, headers, got, status)
			}
		}
	}
}

func expectService(t *testing.T, g *guard, host string, headers ...string) {
	t.Helper()
	if got := ask(g, http.MethodGet, host, "/api/state", headers...).Code; got != http.StatusOK {
		t.Errorf("the state at %s with %q: status %d", host, headers, got)
	}
	for _, path := range controls {
		if got := ask(g, http.MethodPost, host, path, headers...).Body.String(); !strings.Contains(got, "reached") {
			t.Errorf("%s%s with %q did not reach its handler: %s", host, path, headers, got)
		}
	}
}

func TestDefaultIsLoopback(t *testing.T) {
	g := guardAt(defaultAddress, defaultAddress)
	if !g.bound.IP.IsLoopback() || g.link() != "http://127.0.0.1:8642/" {
		t.Errorf("the default link is %s", g.link())
	}
}

func TestOtherHostsAreRefused(t *testing.T) {
	g := guardAt(defaultAddress, defaultAddress)
	for _, host := range []string{"127.0.0.1:8642", "localhost:8642", "LocalHost", "[::1]:9000"} {
		expectService(t, g, host)
	}
	for _, host := range []string{"", "evil.example:8642", "localhost.evil.example", "127.0.0.1.evil.example:8642", "192.0.2.7:8642", "0.0.0.0:8642"} {
		// After DNS rebinding the foreign page is of the same origin, so only the host gives it away.
		expectRefusals(t, g, http.StatusForbidden, host, "Origin", "http://"+host, "Sec-Fetch-Site", "same-origin")
		if got := ask(g, http.MethodGet, host, "/").Code; got != http.StatusForbidden {
			t.Errorf("the page at %q: status %d", host, got)
		}
	}
}

func TestOtherOriginsAreRefused(t *testing.T) {
	g := guardAt(defaultAddress, defaultAddress)
	expectService(t, g, defaultAddress, "Origin", "http://"+defaultAddress, "Sec-Fetch-Site", "same-origin")
	for _, origin := range []string{"http://evil.example", "null", "http://127.0.0.1:8000", "http://127.0.0.1:8642.evil.example"} {
		expectRefusals(t, g, http.StatusForbidden, defaultAddress, "Origin", origin)
	}
	for _, site := range []string{"cross-site", "same-site"} {
		expectRefusals(t, g, http.StatusForbidden, defaultAddress, "Sec-Fetch-Site", site)
	}
}

func TestTokenIsNeededOffLoopback(t *testing.T) {
	for _, c := range []struct{ address, bound, host string }{
		{"0.0.0.0:8642", "0.0.0.0:8642", "192.0.2.7:8642"},
		{":8642", "[::]:8642", "localhost:8642"},
		{"robot.example:8642", "192.0.2.7:8642", "robot.example:8642"},
	} {
		g := guardAt(c.address, c.bound)
		_, token, _ := strings.Cut(g.link(), "/#token=")
		if len(token) < 26 || token == guardAt(c.address, c.bound).token {
			t.Fatalf("%s has no long token of its own", g.link())
		}
		expectService(t, g, c.host, "Authorization", "Bearer "+token)
		for _, given := range []string{"", "Bearer ", "Bearer " + token[1:], "Bearer " + token + "A"} {
			expectRefusals(t, g, http.StatusUnauthorized, c.host, "Authorization", given)
		}
		expectRefusals(t, g, http.StatusForbidden, "evil.example", "Authorization", "Bearer "+token)
		expectRefusals(t, g, http.StatusForbidden, c.host, "Authorization", "Bearer "+token, "Origin", "http://evil.example")

		if page := ask(g, http.MethodGet, c.host, "/"); page.Code != http.StatusOK || strings.Contains(page.Body.String(), token) {
			t.Errorf("the page must load without the token, and not hold it: status %d", page.Code)
		}
	}
}

func TestPolicyConfinesThePage(t *testing.T) {
	policy := ask(guardAt(defaultAddress, defaultAddress), http.MethodGet, defaultAddress, "/").Header().Get("Content-Security-Policy")
	for _, rule := range []string{"default-src 'self';", "frame-ancestors 'none'", "require-trusted-types-for 'script'"} {
		if !strings.Contains(policy, rule) {
			t.Errorf("the policy %q lacks %s", policy, rule)
		}
	}
}
