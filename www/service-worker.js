// Keeps one whole build for use offline. The build puts `BUILD` ({ version, files }) before this text.
// A new build takes over once every tab of the old one is closed, so that two are never mixed.

// Copies of the page in other folders of this origin have caches of their own.
const PREFIX = `inkwire ${self.registration.scope} `;
const CACHE = PREFIX + BUILD.version;

async function keepFiles() {
  const files = BUILD.files.map((file) => (file === "index.html" ? "./" : file));
  // Names under assets/ follow their content, so the browser's own cache is safe for those alone.
  const requests = files.map(
    (file) => new Request(file, file.startsWith("assets/") ? {} : { cache: "reload" }),
  );
  await (await caches.open(CACHE)).addAll(requests);
}

async function dropOlderBuilds() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function answer(request) {
  const url = request.url.replace(/\/index\.html(?=$|[?#])/, "/");
  const kept = await caches.match(url, { cacheName: CACHE, ignoreSearch: true, ignoreVary: true });
  if (kept) return kept;
  const response = await fetch(request);
  if (response.ok && url.startsWith(`${self.registration.scope}assets/`)) {
    // A full store only means that the file is fetched again.
    await (await caches.open(CACHE)).put(url, response.clone()).catch(() => {});
  }
  return response;
}

self.addEventListener("install", (event) => event.waitUntil(keepFiles()));
self.addEventListener("activate", (event) => event.waitUntil(dropOlderBuilds()));
self.addEventListener("fetch", (event) => {
  if (event.request.method === "GET") event.respondWith(answer(event.request));
});
