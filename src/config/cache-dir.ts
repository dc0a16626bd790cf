// The user's cache folder, where each system expects it.
import path from 'node:path';

export function userCacheDir(): string {
  const { HDLX_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  if (HDLX_CACHE_DIR) return path.resolve(HDLX_CACHE_DIR);
  if (XDG_CACHE_HOME && path.isAbsolute(XDG_CACHE_HOME)) return path.join(XDG_CACHE_HOME, 'hdlx');
  if (process.platform === 'win32' && LOCALAPPDATA) return path.join(LOCALAPPDATA, 'hdlx', 'Cache');
  const home = HOME || process.getBuiltinModule('node:os').homedir();
  return path.join(home, process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'hdlx');
}
