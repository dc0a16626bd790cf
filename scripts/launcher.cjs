#!/usr/bin/env node
// Starts the CLI. The chunks that a build needs come in one script, and the rest are read when first imported,
// each with the code that V8 made of it beforehand. Node's module loader takes twice as long.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { Script } = require('node:vm');

const folder = path.join(__dirname, 'cli');

function readChunks(name) {
  const filename = path.join(folder, `${name}.js`);
  const codeFile = path.join(folder, `${name}.${process.platform}-${process.arch}-${process.version}.v8`);
  // V8 takes code that another build of Node saved, and then crashes, so the name says whose it is.
  const cachedData = fs.existsSync(codeFile) ? fs.readFileSync(codeFile) : undefined;
  const script = new Script(fs.readFileSync(filename, 'latin1'), { filename, cachedData });
  if (process.env.HDLX_SAVE_CODE) {
    process.on('exit', () => {
      fs.writeFileSync(`${codeFile}.tmp`, script.createCachedData());
      fs.renameSync(`${codeFile}.tmp`, codeFile);
    });
  }
  return script.runInThisContext();
}

const chunks = readChunks('CORE');
const modules = new Map();

const meta = {
  dirname: folder,
  get url() {
    return require('node:url').pathToFileURL(path.join(folder, 'chunk.js')).href;
  },
};

function load(specifier) {
  let module = modules.get(specifier);
  if (module) return module.exports;
  if (!specifier.startsWith('.')) return require(specifier);
  const name = path.basename(specifier, '.mjs');
  // Entry points and chunks spell the path of one chunk differently.
  module = modules.get(name);
  if (!module) {
    modules.set(name, (module = { exports: {} }));
    (chunks[name] ?? readChunks(name)[name])(module, load, importLater, meta);
  }
  modules.set(specifier, module);
  return module.exports;
}

async function importLater(specifier) {
  return specifier.startsWith('.') ? load(specifier) : import(specifier);
}

load('./cli.mjs');
