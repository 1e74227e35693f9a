import { runExample } from "./example";

test("risks come and go with the edges, each with its chain", () => {
  expect(runExample("dependencies.ts").lines).toEqual([
    "An advisory for openssl comes out.",
    "  shop is at risk: shop → payments → http → tls → openssl",
    "templates starts to use http.",
    "  blog is at risk: blog → templates → http → tls → openssl",
    "shop drops payments, but still reaches http through templates.",
    "tls starts to use http.",
    '  on a cycle: ["http", "tls"]',
    "tls drops openssl.",
    "  blog no longer needs openssl",
    "  shop no longer needs openssl",
  ]);
});
