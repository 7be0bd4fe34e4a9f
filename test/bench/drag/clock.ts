// Imported before any library. Frames run when the harness says so, which
// times each library's own scheduled work and none of the waiting for it.
const due = new Map();
let lastId = 0;

window.requestAnimationFrame = (callback) => {
  due.set(++lastId, callback);
  return lastId;
};
window.cancelAnimationFrame = (id) => void due.delete(id);

export function runFrame() {
  for (const [id, callback] of [...due]) {
    if (due.delete(id)) callback(performance.now());
  }
}
