export { isAmbiguous, readTyped } from '../base/typed-number'
