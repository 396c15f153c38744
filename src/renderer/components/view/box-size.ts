import { useElementSize } from '@vueuse/core'
import { computed, type ComputedRef, useTemplateRef } from 'vue'
import type { Size } from '../../../figures/svg'

/** Of the component's element with the ref "box", in whole pixels. */
export function useBoxSize(): ComputedRef<Size> {
  const { width, height } = useElementSize(useTemplateRef<HTMLElement>('box'))
  return computed(() => ({ width: Math.floor(width.value), height: Math.floor(height.value) }))
}
