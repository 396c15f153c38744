#!/usr/bin/env node
require('../out/main/launch.cjs').launch(require('node:path').join(__dirname, '../out/main'))
